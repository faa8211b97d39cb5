//! The statements that have a protocol of their own.

use super::{
    Budget, Protocol, Run, Stop, annihilation, approximant, coprime, determinant,
    full_rank_membership, matmul, membership, non_membership, nonsingularity, presentation,
    rank_lower_bound, rank_upper_bound, rational_subset, series, singularity, subset, system_solve,
    toeplitz_membership,
};
use crate::blackbox::{BlackBox, Evaluation, Lifted, Operand, Polynomials, RowVector};
use crate::field::{ChallengeField, Coefficient, Element, Field, Wide};
use crate::instance::Method;
use crate::poly::Poly;

/// Something that a prover can certify. The shapes of its operands fit together.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "each variant's own line names its fields")]
pub enum Statement<E> {
    /// The square matrix is singular.
    Singular(Operand<E>),
    /// The square matrix is nonsingular.
    NonSingular(Operand<E>),
    /// The rank is at least this.
    RankAtLeast(Operand<E>, usize),
    /// The rank is at most this.
    RankAtMost(Operand<E>, usize),
    /// The determinant of the square matrix is the product of these.
    Determinant(Operand<E>, Vec<Poly<E>>),
    /// Each square matrix has the determinant beside it. The proofs share their round trips.
    Determinants(Vec<(Operand<E>, Poly<E>)>),
    /// a * v = denominator * b.
    Solution {
        a: Operand<E>,
        v: Operand<E>,
        denominator: Poly<E>,
        b: Operand<E>,
    },
    /// a * b = c.
    Product {
        a: Operand<E>,
        b: Operand<E>,
        c: Operand<E>,
    },
    /// The greatest common divisor is 1.
    Coprime(Vec<Poly<E>>),
    /// The row v lies in the row space of a.
    Member {
        v: Operand<E>,
        a: Operand<E>,
        method: Method,
    },
    /// a has full row rank, and the row v is not in its row space.
    NonMember { v: Operand<E>, a: Operand<E> },
    /// The rows of the first lie in the row space of the second.
    Subset(Operand<E>, Operand<E>),
    /// The rows of the first lie in the row space of the second over the rational functions.
    RationalSubset(Operand<E>, Operand<E>),
    /// p * a = x^order * residual modulo x^(order + 1), where the residual is constant.
    Approximants {
        p: Operand<E>,
        a: Operand<E>,
        order: usize,
        residual: Operand<E>,
    },
    /// relations * v * pencil^-1 * u = I, where the pencil is xI - M, and v and u are constant.
    Presents {
        pencil: Operand<E>,
        relations: Operand<E>,
        v: Operand<E>,
        u: Operand<E>,
    },
    /// f(M) = 0, where the first is xI - M and the second is f * I.
    Annihilates(Operand<E>, Operand<E>),
    /// The terms are those of a^-1 * b that the route leads to. The helpers are a denominator, and a
    /// power of 1/x modulo it.
    Series {
        a: Operand<E>,
        b: Operand<E>,
        terms: Operand<E>,
        helpers: [Poly<E>; 2],
        route: series::Route,
    },
    /// All of these, which together make up a protocol.
    All(Protocol, Vec<Statement<E>>),
}

impl<E: Element> Statement<E> {
    /// What its protocol asks of the challenge field.
    pub fn budget(&self) -> Budget {
        match self {
            Self::Singular(a) => singularity::budget(a.sizes()),
            Self::NonSingular(a) => nonsingularity::budget(a.sizes()),
            Self::RankAtLeast(a, _) => rank_lower_bound::budget(a.sizes()),
            Self::RankAtMost(a, rank) => rank_upper_bound::budget(a.sizes(), *rank),
            Self::Determinant(a, _) => determinant::budget(&[a.sizes()]),
            Self::Determinants(pairs) => {
                determinant::budget(&Vec::from_iter(pairs.iter().map(|(a, _)| a.sizes())))
            }
            Self::Solution {
                a,
                v,
                denominator,
                b,
            } => system_solve::budget(a.sizes(), v.sizes(), denominator.degree(), b.sizes()),
            Self::Product { a, b, c } => matmul::budget(a.times(b).minus(c).sizes()),
            Self::Coprime(polys) => {
                coprime::budget(coprime::max_degree(polys.iter().map(Poly::degree)))
            }
            Self::Member { v, a, method } => match method {
                Method::Reduced => membership::budget(a.sizes(), v.sizes().degree),
                Method::FullRank => full_rank_membership::budget(a.sizes(), v.sizes().degree),
                Method::Toeplitz => toeplitz_membership::budget(a.sizes(), v.sizes().degree),
            },
            Self::NonMember { v, a } => non_membership::budget(a.sizes(), v.sizes().degree),
            Self::Subset(a, b) => subset::budget(a.sizes(), b.sizes()),
            Self::RationalSubset(a, b) => rational_subset::budget(a.sizes(), b.sizes()),
            Self::Approximants { p, a, .. } => approximant::budget(p.sizes(), a.sizes()),
            Self::Presents {
                pencil, relations, ..
            } => presentation::budget(pencil.sizes(), relations.sizes()),
            Self::Annihilates(pencil, multiples) => {
                annihilation::budget(pencil.sizes(), multiples.sizes())
            }
            Self::Series { helpers, route, .. } => {
                series::budget(route, coprime::max_degree(helpers.iter().map(Poly::degree)))
            }
            Self::All(_, parts) => parts.iter().map(Self::budget).sum(),
        }
    }

    pub(crate) async fn verify<K: Field<Elem = E>>(
        &self,
        field: &ChallengeField<K>,
        run: &mut Run<'_, '_>,
    ) -> Result<(), Stop> {
        let deadline = run.deadline;
        let lift = |operand| Lifted {
            operand,
            field,
            deadline,
        };
        let degrees = Vec::from_iter(self.polys().into_iter().map(Poly::degree));
        let values = |alpha| -> Vec<Wide> {
            let degree = coprime::max_degree(degrees.iter().copied());
            let point = Evaluation::new(field, alpha, degree, deadline);
            self.polys().iter().map(|f| point.of(f)).collect()
        };
        let polys = &Polynomials {
            degrees: degrees.clone(),
            at: &values,
        };
        match self {
            Self::Singular(a) => singularity::verify(&lift(a), run).await,
            Self::NonSingular(a) => nonsingularity::verify(&lift(a), run).await,
            Self::RankAtLeast(a, rank) => rank_lower_bound::verify(&lift(a), *rank, run).await,
            Self::RankAtMost(a, rank) => rank_upper_bound::verify(&lift(a), *rank, run).await,
            Self::Determinant(a, _) => {
                let product = Polynomials {
                    degrees: vec![degrees.iter().copied().sum()],
                    at: &|alpha| vec![determinant::product(&**field, &values(alpha))],
                };
                determinant::verify(&[&lift(a)], &product, run).await
            }
            Self::Determinants(pairs) => {
                let matrices = Vec::from_iter(pairs.iter().map(|(a, _)| lift(a)));
                let boxes = Vec::from_iter(matrices.iter().map(|a| a as &dyn BlackBox));
                determinant::verify(&boxes, polys, run).await
            }
            Self::Solution { a, v, b, .. } => {
                system_solve::verify(&lift(a), &lift(v), polys, &lift(b), run)
            }
            Self::Product { a, b, c } => matmul::verify(
                &Lifted {
                    operand: &a.times(b).minus(c),
                    field,
                    deadline,
                },
                run,
            ),
            Self::Coprime(_) => coprime::verify(polys, run).await,
            Self::Member { v, a, method } => {
                let at = |alpha| lift(v).left(alpha, &[Wide::ONE]);
                let v = RowVector {
                    degree: v.sizes().degree,
                    at: &at,
                };
                let a = lift(a);
                match method {
                    Method::Reduced => membership::verify(&v, &a, run).await,
                    Method::FullRank => full_rank_membership::verify(&v, &a, run).await,
                    Method::Toeplitz => toeplitz_membership::verify(&v, &a, run).await,
                }
            }
            Self::NonMember { v, a } => non_membership::verify(&lift(v), &lift(a), run).await,
            Self::Subset(a, b) => subset::verify(&lift(a), &lift(b), run).await,
            Self::RationalSubset(a, b) => rational_subset::verify(&lift(a), &lift(b), run).await,
            Self::Approximants {
                p,
                a,
                order,
                residual,
            } => approximant::verify(&lift(p), &lift(a), *order, &lift(residual), run).await,
            Self::Presents {
                pencil,
                relations,
                v,
                u,
            } => {
                presentation::verify(&lift(pencil), &lift(relations), [&lift(v), &lift(u)], run)
                    .await
            }
            Self::Annihilates(pencil, multiples) => {
                annihilation::verify(&lift(pencil), &lift(multiples), run).await
            }
            Self::Series {
                a, b, terms, route, ..
            } => series::verify([&lift(a), &lift(b), &lift(terms)], polys, route, run).await,
            Self::All(protocol, parts) => {
                run.enter(*protocol);
                for part in parts {
                    Box::pin(part.verify(field, run)).await?;
                }
                run.leave()
            }
        }
    }

    /// The polynomials that it names beside its matrices.
    fn polys(&self) -> Vec<&Poly<E>> {
        match self {
            Self::Solution { denominator, .. } => vec![denominator],
            Self::Series { helpers, .. } => helpers.iter().collect(),
            Self::Determinant(_, polys) | Self::Coprime(polys) => polys.iter().collect(),
            Self::Determinants(pairs) => pairs.iter().map(|(_, value)| value).collect(),
            _ => Vec::new(),
        }
    }
}
