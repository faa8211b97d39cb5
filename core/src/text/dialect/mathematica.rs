//! Mathematica.

use crate::text::message::miss::Attempt;
use crate::text::script::{Dialect, Scope, Thing, evaluate, rings};
use crate::text::source::Piece;

/// Functions that change only how a value is shown.
const WRAPPERS: [&str; 4] = ["MatrixForm", "InputForm", "TableForm", "TraditionalForm"];

pub(super) const MATHEMATICA: Dialect = Dialect {
    name: "mathematica",
    title: "Mathematica",
    prompts: &["In[#]:="],
    labels: &["Out[#]=", "Out[#]//@="],
    assignments: &["=", ":="],
    inert: &["Clear[", "ClearAll["],
    lists: "{",
    has_double_slash: true,
    forms: &[wrapped, polynomial_mod],
    ..Dialect::BARE
};

/// `MatrixForm[A]` or `A // MatrixForm`.
fn wrapped<'s>(scope: &mut Scope<'s>, piece: Piece<'s>) -> Attempt<Thing<'s>> {
    let prefix = |name: &&str| piece.after(name)?.inside("[");
    let postfix = |name: &&str| piece.before(name)?.before("//");
    let value = WRAPPERS
        .iter()
        .find_map(prefix)
        .or_else(|| WRAPPERS.iter().find_map(postfix));
    value.map(|value| evaluate(scope, value)).transpose()
}

fn polynomial_mod<'s>(scope: &mut Scope<'s>, piece: Piece<'s>) -> Attempt<Thing<'s>> {
    let Some(arguments) = piece
        .after("PolynomialMod")
        .and_then(|call| call.inside("["))
    else {
        return Ok(None);
    };
    let unclear = || arguments.fault("only a reduction modulo a prime is understood");
    let [value, prime] = arguments.list(b',')?[..] else {
        return Err(unclear());
    };
    let prime = scope.integer(prime).ok_or_else(unclear)?;
    rings::modulo(scope, value, prime).map(Some)
}
