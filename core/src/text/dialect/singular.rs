//! Singular.

use crate::text::layout::grid::{Grid, Notation};
use crate::text::layout::{at_commas, from_rows, zeros};
use crate::text::message::miss::Attempt;
use crate::text::ring::declared::{Declared, Modulus};
use crate::text::script::{
    Dialect, Found, Scope, Thing, assign, evaluate, fields, lexical, matrices,
};
use crate::text::source::Piece;
use crate::text::words::spelling::{after_pattern, head, names};

/// The orderings under which the ring is one of polynomials, and not a localisation.
const GLOBAL_ORDERINGS: [&str; 7] = ["dp", "Dp", "lp", "rp", "wp", "Wp", "c"];
/// `print` starts a new line before this column.
const WRAP_AFTER: usize = 40;

pub(super) const SINGULAR: Dialect = Dialect {
    name: "singular",
    title: "Singular",
    prompts: &[">"],
    inert: &["LIB ", "option(", "short=", "short ="],
    first_index: Some(1),
    displays: &[entry_by_entry, printed],
    commands: &[
        power_of_product,
        operation_on_fraction,
        module,
        ring,
        minpoly,
        matrix,
        definition,
    ],
    functions: &[("print", matrices::show)],
    ..Dialect::BARE
};

/// Singular takes `2x` as one token, so that `2x^2` is 4x². Its author rarely means that.
fn power_of_product<'s>(scope: &mut Scope<'s>, statement: Piece<'s>) -> Attempt<()> {
    let follows_product = |&(at, _): &(usize, &str)| {
        let token = statement[..at]
            .rsplit(|c: char| !c.is_alphanumeric())
            .next()
            .unwrap_or("");
        token.starts_with(|c: char| c.is_ascii_digit()) && token.contains(char::is_alphabetic)
    };
    match statement
        .match_indices('^')
        .take_while(|_| !scope.rings.is_empty())
        .find(follows_product)
    {
        Some((at, _)) => Err(statement
            .part(&statement.text[at..])
            .fault("Singular raises the coefficient to this power too; write `*` after it")),
        None => Ok(None),
    }
}

/// Singular takes `3/2` as one token too, so that `3/2^2` is 9/4 and `x/2/3` is 3x/2.
fn operation_on_fraction<'s>(scope: &mut Scope<'s>, statement: Piece<'s>) -> Attempt<()> {
    let binds_first = |&(at, _): &(usize, &str)| {
        let follows_digit = statement[..at].ends_with(|c: char| c.is_ascii_digit());
        let after = &statement[at..];
        after_pattern(after, "/#/#").is_some()
            || follows_digit && after_pattern(after, "/#^").is_some()
    };
    match statement
        .match_indices('/')
        .take_while(|_| !scope.rings.is_empty())
        .find(binds_first)
    {
        Some((at, _)) => Err(statement
            .part(&statement.text[at..])
            .fault("Singular reads a fraction before any other operation; write parentheses")),
        None => Ok(None),
    }
}

/// A module lists columns, and polycert's row spaces are of rows.
fn module<'s>(_: &mut Scope<'s>, statement: Piece<'s>) -> Attempt<()> {
    if !statement.starts_with("module ") {
        return Ok(None);
    }
    let advice = "a module's vectors are columns; paste `print(matrix(M))`, or its transpose to have them as rows";
    Err(statement.fault(advice).at_the_end())
}

/// `ring r = 7, x, dp`, or with `(9, a)` or `(3, a)` for an extension.
fn ring<'s>(scope: &mut Scope<'s>, statement: Piece<'s>) -> Attempt<()> {
    let Some((name, parts)) = statement.after("ring ").and_then(|rest| rest.around("=")) else {
        return Ok(None);
    };
    let unclear = || parts.fault("expected a characteristic, the variables and an ordering");
    let [coefficients, variables, ordering] = parts.list(b',')?[..] else {
        return Err(unclear());
    };
    let is_global = |(name, _)| GLOBAL_ORDERINGS.contains(&name) || name == "C";
    if !names(&ordering).all(is_global) {
        return Err(lexical::refuse_ring(ordering, "a local ring"));
    }
    let field = match coefficients
        .inside("(")
        .unwrap_or(coefficients)
        .list(b',')?[..]
    {
        [zero] if ["0", "QQ"].contains(&zero.text) => Declared::rationals(),
        [zero] if ["ZZ", "integer"].contains(&zero.text) => Declared::integers(),
        [prime] => Declared::residues(
            scope
                .integer(prime.after("ZZ/").unwrap_or(prime))
                .ok_or_else(unclear)?,
        ),
        [order, generator] => {
            let field = fields::of_order(order, scope.integer(order).ok_or_else(unclear)?)?;
            // Over a prime, the name is a free parameter until `minpoly` is set.
            let field = if field.is_extension() {
                field
            } else {
                Declared {
                    order: None,
                    modulus: Modulus::Hidden,
                    ..field
                }
            };
            Declared {
                generator: Some(generator.as_name().ok_or_else(unclear)?.into()),
                ..field
            }
        }
        _ => return Err(unclear()),
    };
    // A new ring replaces the one before.
    scope.rings.clear();
    assign(
        scope,
        name,
        Thing::Ring(field.adjoin(&fields::names_in(variables)?)),
    )
    .map(Some)
}

fn minpoly<'s>(scope: &mut Scope<'s>, statement: Piece<'s>) -> Attempt<()> {
    let Some(polynomial) = statement.after("minpoly").and_then(|rest| rest.after("=")) else {
        return Ok(None);
    };
    let modulus = fields::modulus_of(scope, polynomial);
    let ring = scope
        .rings
        .last_mut()
        .filter(|ring| ring.modulus == Modulus::Hidden && scope.matrix.is_none());
    ring.ok_or_else(|| statement.fault("`minpoly` belongs right after a ring with a parameter"))?
        .modulus = modulus;
    Ok(Some(()))
}

/// `matrix m[2][2] = a, b, c, d`.
fn matrix<'s>(scope: &mut Scope<'s>, statement: Piece<'s>) -> Attempt<()> {
    let Some((name, rest)) = statement.after("matrix ").and_then(Piece::name) else {
        return Ok(None);
    };
    let unclear = || statement.fault("expected `matrix NAME[ROWS][COLUMNS] = ENTRIES`");
    let (rows, rest) = rest.group("[")?.ok_or_else(unclear)?;
    let (cols, rest) = rest.group("[")?.ok_or_else(unclear)?;
    let (rows, cols) = scope.size(rows).zip(scope.size(cols)).ok_or_else(unclear)?;
    let shape = zeros(statement, rows, cols)?;
    if rest.is_empty() {
        return assign(
            scope,
            statement.part(name),
            Thing::Matrix(Found::new(statement, shape)),
        )
        .map(Some);
    }
    let list = from_rows(&[rest.after("=").ok_or_else(unclear)?], at_commas)?;
    if list.cols != shape.rows * shape.cols {
        return Err(statement.fault(format!("the entries do not fill a {rows}x{cols} matrix")));
    }
    let grid = Grid {
        cells: list.cells,
        ..shape
    };
    assign(
        scope,
        statement.part(name),
        Thing::Matrix(Found::new(statement, grid)),
    )
    .map(Some)
}

/// `poly f = …` or `int p = …`.
fn definition<'s>(scope: &mut Scope<'s>, statement: Piece<'s>) -> Attempt<()> {
    let sides = ["poly ", "int ", "number "]
        .iter()
        .find_map(|kind| statement.after(kind)?.around("="));
    let Some((name, value)) = sides else {
        return Ok(None);
    };
    let value = evaluate(scope, value)?;
    assign(scope, name, value).map(Some)
}

/// `A[1,1]=…` on a line for each entry, row by row.
fn entry_by_entry<'s>(_: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    let Some((name, _)) = block.name().filter(|(_, rest)| rest.starts_with("[1,1]=")) else {
        return Ok(None);
    };
    let cols = block
        .lines()
        .take_while(|line| line.after(name).is_some_and(|rest| rest.starts_with("[1,")))
        .count();
    let mut cells = Vec::new();
    for (index, line) in block.lines().enumerate() {
        let label = format!("{name}[{},{}]=", index / cols + 1, index % cols + 1);
        block.admit(index)?;
        cells.push(
            line.after(&label)
                .ok_or_else(|| line.fault(format!("expected `{label}`")))?
                .span(),
        );
    }
    if cells.len() % cols != 0 {
        return Err(block.fault("the last row is not complete"));
    }
    Ok(Some(short(
        block,
        Grid::new(cells.len() / cols, cols, cells),
    )))
}

/// What `print` gives: a comma after every entry but the last, and a long row goes on indented by
/// two.
fn printed<'s>(scope: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    let start = head(block.text, 4096);
    if start.contains(['=', '{']) || block.starts_with('[') {
        return Ok(None);
    }
    if start.contains('[') {
        let cell = names(start)
            .find(|(_, after)| after_pattern(after, "[#,#]").is_some())
            .map(|(name, _)| block.part(name));
        let advice = "Singular has put a name in place of a long entry; type the matrix's name without `print`";
        return cell.map_or(Ok(None), |cell| Err(cell.fault(advice)));
    }
    let lines: Vec<Piece<'s>> = block.lines().collect();
    let Some((last, others)) = lines.split_last() else {
        return Ok(None);
    };
    if last.ends_with([',', ';'])
        || !others.iter().all(|line| line.ends_with(','))
        || others.is_empty() && !scope.is_announced
    {
        return Ok(None);
    }
    Ok(Some(short(
        block,
        from_rows(&whole_rows(&lines), at_commas)?,
    )))
}

fn whole_rows<'s>(lines: &[Piece<'s>]) -> Vec<Piece<'s>> {
    let margin = lines[0].indent().unwrap_or(0);
    let mut rows: Vec<Piece<'s>> = Vec::new();
    for &line in lines {
        match rows.last_mut() {
            Some(row) if row.len() > WRAP_AFTER && line.indent() == Some(margin + 2) => {
                *row = Piece::new(line.source, row.start()..line.span().end);
            }
            _ => rows.push(line),
        }
    }
    rows
}

fn short(block: Piece<'_>, grid: Grid) -> Found {
    Found::new(
        block,
        Grid {
            notation: Notation::ShortPowers,
            ..grid
        },
    )
}
