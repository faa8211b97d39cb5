//! Determinant: compare at a random point, then certify a determinant over L in constant rounds,
//! after Dumas, Kaltofen, Thomé and Villard.
//!
//! From version 3 on, the prover may cut the matrix into blocks. Their Schur complements are
//! certified side by side, which spares it most of its work.

use std::ops::Range;

use super::{Budget, Check, Protocol, Run, Stop, singularity};
use crate::blackbox::{BlackBox, Polynomials, Shape, scale, scatter, subtract};
use crate::field::{Coefficient, Field, Wide};
use crate::matrix::is_odd;
use crate::poly::Poly;
use crate::wire::CONSTANT_VERSION;

/// Each block costs the verifier a pass over part of the matrix.
pub const MAX_BLOCKS: usize = 8;

pub(super) fn budget(matrices: &[Shape]) -> Budget {
    let n: u64 = matrices.iter().map(|a| a.rows as u64).sum();
    let degree = matrices.iter().map(Shape::max_minor_degree).max();
    Budget {
        error: degree.unwrap_or(0) + 4 * n,
        least_size: 2 * n * n,
    }
}

/// Each matrix has its value for a determinant. They share the challenges: only the first false
/// value has to be caught.
pub(super) async fn verify(
    matrices: &[&dyn BlackBox],
    values: &Polynomials<'_>,
    run: &mut Run<'_, '_>,
) -> Result<(), Stop> {
    let shapes = Vec::from_iter(matrices.iter().map(|a| a.shape()));
    run.enter(Protocol::Determinant);
    for (index, (shape, &degree)) in shapes.iter().zip(&values.degrees).enumerate() {
        if shape.rows == 0 {
            run.check(
                Check::EmptyDeterminantIsOne,
                degree == Some(0) && (values.at)(Wide::ZERO)[index] == Wide::ONE,
            )?;
        } else {
            run.check(
                Check::DeterminantDegree,
                degree.unwrap_or(0) as u64 <= shape.max_minor_degree(),
            )?;
        }
    }
    let total: usize = shapes.iter().map(|shape| shape.rows).sum();
    if total == 0 {
        return run.leave();
    }

    // Fails only at a root of the difference between the claim and the truth.
    let bound = shapes
        .iter()
        .map(Shape::max_minor_degree)
        .max()
        .unwrap_or(0);
    let alpha = run.challenge("α", bound)?;
    let mut openings = Vec::new();
    for (&a, beta) in matrices.iter().zip((values.at)(alpha)) {
        match beta {
            _ if a.shape().rows == 0 => {}
            _ if beta.is_zero() => singularity::verify_at(a, alpha, run).await?,
            _ => openings.push(Opened::receive(a, beta, run).await?),
        }
    }
    if openings.is_empty() {
        return run.leave();
    }

    // Take the first block whose determinant is wrong, and its size k. If f and h are coprime, z must
    // avoid the k eigenvalues of B and the 2k - 1 points where a wrong h / f equals the last entry
    // of (zI - B)^-1. Otherwise it must avoid fewer. The roots of all f add the sum of the sizes.
    let resolvents = openings.iter().flat_map(|opened| &opened.resolvents);
    let characteristic = Vec::from_iter(resolvents.map(|resolvent| &resolvent.f));
    let z = run.challenge_avoiding("z", &characteristic, 4 * total as u64)?;
    for opened in &openings {
        opened.check_at(alpha, z, run).await?;
    }
    run.leave()
}

/// What the prover says to certify det A(alpha) = beta. For each Schur complement S, that goes through
/// the characteristic polynomial f of B = S * G.
struct Opened<'a> {
    a: &'a dyn BlackBox,
    partition: Partition,
    resolvents: Vec<Resolvent>,
}

impl<'a> Opened<'a> {
    async fn receive(a: &'a dyn BlackBox, beta: Wide, run: &mut Run<'_, '_>) -> Result<Self, Stop> {
        let n = a.shape().rows;
        let partition = if run.version >= CONSTANT_VERSION {
            Partition::receive(n, beta, run).await?
        } else {
            Partition::whole(n, beta)
        };
        let mut resolvents = Vec::new();
        for (block, determinant) in &partition.blocks {
            resolvents.push(Resolvent::receive(block.len(), *determinant, run).await?);
        }
        Ok(Self {
            a,
            partition,
            resolvents,
        })
    }

    /// Checks each resolvent at z.
    async fn check_at(&self, alpha: Wide, z: Wide, run: &mut Run<'_, '_>) -> Result<(), Stop> {
        let field = run.field;
        let evaluate = run.evaluator();
        let Partition { columns, blocks } = &self.partition;
        for ((block, _), resolvent) in blocks.iter().zip(&self.resolvents) {
            let size = block.len();
            let [f, h] = [&resolvent.f, &resolvent.h].map(|poly| evaluate(poly, z));
            let cofactors = resolvent.cofactors.each_ref().map(|poly| evaluate(poly, z));
            run.check(
                Check::BezoutIdentity,
                field.dot(&[f, h], &cofactors) == Wide::ONE,
            )?;

            let w = run.receive_vector("w", size).await?;
            let mut vector = match block.start {
                0 => Vec::new(),
                before => run.receive_vector("y", before).await?,
            };
            vector.extend(precondition(field, resolvent.t, resolvent.s, &w));
            let image = self
                .a
                .right(alpha, &scatter(&vector, columns, columns.len()));
            if block.start > 0 {
                // The earlier blocks are nonsingular, so the rest of the image is now S * G * w.
                let is_eliminated = image[..block.start].iter().all(Coefficient::is_zero);
                run.check(Check::EarlierRowsVanish, is_eliminated)?;
            }
            let rest = subtract(field, scale(field, &w, z), &image[block.clone()]);
            run.check(
                Check::ResolventSystem,
                rest == scatter(&[Wide::ONE], &[size - 1], size),
            )?;
            run.check(Check::ResolventEntry, field.mul(w[size - 1], f) == h)?;
        }
        Ok(())
    }
}

/// An order of the columns, and blocks down the diagonal of the matrix in that order.
struct Partition {
    columns: Vec<usize>,
    /// None is empty. Each has the claimed determinant of its Schur complement.
    blocks: Vec<(Range<usize>, Wide)>,
}

impl Partition {
    fn whole(n: usize, beta: Wide) -> Self {
        Self {
            columns: (0..n).collect(),
            blocks: vec![(0..n, beta)],
        }
    }

    /// The prover's choice. Since beta is not zero, no block's determinant is.
    async fn receive(n: usize, beta: Wide, run: &mut Run<'_, '_>) -> Result<Self, Stop> {
        let field = run.field;
        let columns = run
            .receive_integers("order of the columns", n, n - 1)
            .await?;
        let is_listed = scatter(&vec![true; n], &columns, n);
        run.check(Check::EveryColumnIsListed, !is_listed.contains(&false))?;

        let mut last_rows = run.receive_indices("last rows of blocks", n - 1).await?;
        last_rows.push(n - 1);
        run.check(Check::FewEnoughBlocks, last_rows.len() <= MAX_BLOCKS)?;

        let determinants = run.receive_vector("β", last_rows.len()).await?;
        let signed = with_sign(
            field,
            product(field, &determinants),
            is_odd(columns.clone()),
        );
        run.check(Check::BlocksMultiplyToTheValue, signed == beta)?;

        let mut blocks = Vec::new();
        let mut start = 0;
        for (last, determinant) in last_rows.into_iter().zip(determinants) {
            blocks.push((start..last + 1, determinant));
            start = last + 1;
        }
        Ok(Self { columns, blocks })
    }
}

/// What the prover says of one block: G, and the last entry h / f of (zI - B)^-1.
struct Resolvent {
    t: Wide,
    s: Wide,
    f: Poly<Wide>,
    h: Poly<Wide>,
    cofactors: [Poly<Wide>; 2],
}

impl Resolvent {
    /// Also checks that f goes with this determinant of S.
    async fn receive(size: usize, determinant: Wide, run: &mut Run<'_, '_>) -> Result<Self, Stop> {
        let field = run.field;
        let t = run.receive_element("t").await?;
        let s = run.receive_element("s").await?;
        let f = run.receive_poly("f", size as u64 + 1).await?;
        let h = run.receive_poly("h", size as u64).await?;
        let cofactors = [
            run.receive_poly("cofactor of f", size as u64 - 1).await?,
            run.receive_poly("cofactor of h", size as u64).await?,
        ];

        let det_g = field.add(field.pow(t, &size.into()), s);
        run.check(Check::PreconditionerIsInvertible, !det_g.is_zero())?;
        run.check(
            Check::CharacteristicIsMonic,
            (f.degree(), f.leading()) == (Some(size), Wide::ONE),
        )?;
        let det_b = with_sign(field, f[0], !size.is_multiple_of(2));
        run.check(
            Check::ConstantTermMatches,
            det_b == field.mul(determinant, det_g),
        )?;
        Ok(Self {
            t,
            s,
            f,
            h,
            cofactors,
        })
    }
}

/// The product of some elements.
pub fn product<L: Field>(field: &L, factors: &[L::Elem]) -> L::Elem {
    factors
        .iter()
        .fold(L::Elem::ONE, |product, &factor| field.mul(product, factor))
}

/// The element, or minus it.
pub fn with_sign<L: Field>(field: &L, value: L::Elem, is_negated: bool) -> L::Elem {
    if is_negated { field.neg(value) } else { value }
}

/// G * w, where G has t on the diagonal, -1 above it and s added at the bottom left.
/// Its determinant is t^n + s.
pub fn precondition<L: Field>(field: &L, t: L::Elem, s: L::Elem, w: &[L::Elem]) -> Vec<L::Elem> {
    let entry = |i: usize| match w.get(i + 1) {
        Some(&next) => field.sub(field.mul(t, w[i]), next),
        None => field.dot(&[t, s], &[w[i], w[0]]),
    };
    (0..w.len()).map(entry).collect()
}
