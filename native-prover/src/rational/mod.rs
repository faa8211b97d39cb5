//! Problems over QQ: the commitment comes from many small primes, and the proof runs modulo the
//! verifier's.

mod commit;
mod constant;
mod image;

use std::sync::Arc;

pub use commit::{Committer, watch};
use fastrand::Rng;
use num_bigint::BigUint;
use polycert_algebra::{Algebra, Context};
use polycert_core::Task;
use polycert_core::field::{Rational, Rationals, WideField};
use polycert_core::instance::{Answer, Instance};
use polycert_core::plan::{Opening, Stance};
use polycert_core::rational::{Commitment, Reduction};
use polycert_core::wire::{CONSTANT_VERSION, Codec};

use crate::opening::Opener;
use crate::prove::{Conversation, Halt, Means, prove_opening};

/// Sends the commitment, hears the prime, and proves what follows.
pub fn prove_commitment(
    instance: &Instance<Rationals>,
    commitment: &Commitment,
    context: &Arc<Context>,
    conversation: &mut Conversation<'_>,
    mut rng: Rng,
    is_honest: bool,
) -> Result<(), Halt> {
    let version = conversation.version;
    conversation.say(|out| out.blob(&commitment.encode(version)));
    let field = hear_prime(conversation)?;
    if is_an_identity(instance, commitment, version) {
        let nothing = Opening {
            stance: Stance::Prove(None),
            helpers: Vec::new(),
        };
        conversation.say(|out| out.blob(&nothing.encode(&Codec::new(&field, version))));
        return conversation.flush();
    }
    // The verifier has left if the prime divides a denominator.
    let reduction = &mut Reduction::new(&field);
    let image = reduction.instance(instance).map_err(|_| Halt::Gone)?;
    let committed = commitment.image(reduction).map_err(|_| Halt::Gone)?;
    let algebra = Algebra::new(&field, context);
    let mut opener = Opener::new(&image, &algebra, &mut rng);
    opener.version = version;
    let (opening, rest) = match committed {
        Some(start) => {
            let helpers = opener.remaining_helpers(&start);
            let rest = Opening {
                stance: Stance::Prove(None),
                helpers: helpers.clone(),
            };
            (
                Opening {
                    helpers: [start.helpers, helpers].concat(),
                    ..start
                },
                rest,
            )
        }
        None => {
            // Only at a bad prime is there nothing to object to, and then the claim stays unproven.
            let objection = opener.objection().unwrap_or(Opening {
                stance: Stance::Prove(None),
                helpers: Vec::new(),
            });
            (objection.clone(), objection)
        }
    };
    let findings = opener.findings;
    let means = Means {
        algebra: &algebra,
        rng,
        is_honest,
        findings,
    };
    prove_opening(
        &image,
        rest.encode(&Codec::new(&field, version)),
        opening,
        means,
        conversation,
    )
}

/// The field of the verifier's prime.
pub fn hear_prime(conversation: &mut Conversation<'_>) -> Result<WideField, Halt> {
    let prime = conversation.hear(|reader| reader.blob().map(BigUint::from_bytes_le))?;
    WideField::prime(&prime).ok_or_else(|| Halt::Refused("the verifier's prime is not one".into()))
}

/// Whether the verifier checks the commitment by itself, so that its image is not worth finding.
fn is_an_identity(instance: &Instance<Rationals>, commitment: &Commitment, version: u64) -> bool {
    let has_no_denominator = |answer: &Answer<Rational>| match answer {
        Answer::Solution(_, denominator) => denominator.is_one(),
        _ => false,
    };
    match (instance.task, commitment) {
        (_, Commitment::Prove(Some(_), _)) if instance.has_fraction_result() => false,
        (Task::Product | Task::Inverse, Commitment::Prove(..)) => true,
        (Task::Solve, Commitment::Prove(Some(result), _)) => {
            version >= CONSTANT_VERSION && instance.a.is_constant() && has_no_denominator(result)
        }
        _ => false,
    }
}
