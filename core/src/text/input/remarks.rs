//! What a text says outside its statements: in the comments that polycert writes, and in PARI's
//! `Mod`.

use memchr::memmem;

use crate::instance::is_name;
use crate::text::ring::declared::{Declared, Modulus};
use crate::text::ring::field_name::declare_field;
use crate::text::source::{Piece, Source};
use crate::text::words::integer;
use crate::text::words::integer::literal;
use crate::text::words::spelling::{head, names};

/// The moduli of later ones are checked when the entries are read.
const EXAMINED_MODS: usize = 64;
const MAX_MOD_LEN: usize = 1 << 16;

#[derive(Debug, Default)]
pub(in crate::text) struct Remarks {
    pub rings: Vec<Declared>,
    /// Of a matrix without entries.
    pub shape: Option<(u64, u64)>,
    pub variable: Option<Spelling>,
    pub generator: Option<Spelling>,
}

/// A name, and how the text has to write it: `variable: theta as theta_`.
#[derive(Debug)]
pub(in crate::text) struct Spelling {
    pub name: String,
    pub written: String,
}

impl Remarks {
    pub fn of(source: &Source<'_>) -> Self {
        let spelling = |key| {
            let comment = source.comment(key)?;
            let (name, written) = comment.split_once(" as ").unwrap_or((comment, comment));
            let are_names = [name, written].into_iter().all(is_name);
            are_names.then(|| Spelling {
                name: name.into(),
                written: written.into(),
            })
        };
        let shape = source
            .comment("shape:")
            .and_then(|shape| shape.split_once('x'));
        let shape = shape.and_then(|(rows, cols)| rows.parse().ok().zip(cols.parse().ok()));
        let field = source
            .comment("field:")
            .and_then(|field| declare_field(field).ok());
        let modulus = source
            .comment("modulus:")
            .filter(|modulus| literal(modulus).is_none());
        let commented = Declared {
            modulus: modulus.map_or(Modulus::Unstated, |text| Modulus::Written(text.into())),
            generator: spelling("generator:").map(|generator| generator.name),
            ..field.unwrap_or_default()
        };
        Self {
            rings: [commented, from_mods(Piece::whole(source))].into(),
            shape: shape.filter(|&(rows, cols)| rows == 0 || cols == 0),
            variable: spelling("variable:"),
            generator: spelling("generator:"),
        }
    }
}

/// The prime of `Mod(3, 7)`, and the modulus of `Mod(a, a^2 + a + 1)`.
fn from_mods(whole: Piece<'_>) -> Declared {
    let mut declared = Declared::default();
    for at in memmem::find_iter(whole.as_bytes(), b"Mod(").take(EXAMINED_MODS) {
        let call = whole.part(head(&whole.text[at + 3..], MAX_MOD_LEN));
        let arguments = call
            .group("(")
            .ok()
            .flatten()
            .and_then(|(inside, _)| inside.list(b',').ok());
        let Some(&[_, modulus]) = arguments.as_deref() else {
            continue;
        };
        let letter = names(modulus.text)
            .map(|(name, _)| name)
            .find(|&name| name != "Mod");
        match letter {
            None => {
                declared.characteristic = declared
                    .characteristic
                    .or(integer::evaluate(&modulus, &|_| None))
            }
            Some(letter) if !declared.is_extension() && modulus.text != letter => {
                declared.modulus = Modulus::Written(modulus.text.into());
                declared.generator = Some(letter.into());
            }
            Some(_) => {}
        }
    }
    declared
}
