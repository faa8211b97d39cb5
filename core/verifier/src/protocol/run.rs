//! What a verifier can do: challenge, receive and check.

use super::{Check, Protocol};
use crate::deadline::Deadline;
use crate::field::{Coefficient, Element, Field, Wide, WideField};
use crate::limits::Allowance;
use crate::poly::Poly;
use crate::wire::{Channel, packed_len};
use crate::{Error, Event};

/// Why a verifier stopped short of accepting.
#[derive(Debug)]
pub(crate) enum Stop {
    /// A check failed. That says nothing about the statement.
    Failed(Check),
    /// A check that involves no prover failed, so the statement is false for certain.
    Disproved(Check, String),
    /// The prover's message cannot be read.
    Malformed(String),
    /// Over QQ, the prime is of no use. Nobody may ask for another.
    Unlucky(String),
    /// The prover gave up.
    GaveUp(String),
    /// The run cannot go on.
    Error(Error),
}

impl Stop {
    pub fn malformed(cause: &str) -> Self {
        Self::Malformed(cause.into())
    }

    /// A message that is over a limit may well be valid, and the user can raise the limit.
    pub fn undecodable(cause: Error) -> Self {
        match cause {
            Error::Limit { .. } | Error::Timeout(_) => Self::Error(cause),
            _ => Self::Malformed(cause.to_string()),
        }
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// One run of the verifier, once the challenge field is fixed.
pub(crate) struct Run<'r, 'c> {
    channel: &'r mut Channel<'c>,
    /// That of the proofs.
    pub version: u64,
    /// The challenge field L.
    pub field: &'r WideField,
    pub deadline: &'r Deadline<'r>,
    /// What is left of the error budget that L was chosen for.
    unspent: u64,
    /// Counts the prover's polynomials, whose degrees a hostile result can drive up.
    allowance: Allowance<'r>,
    /// The protocols under way, outermost first. After a failure, they say where it happened.
    pub path: Vec<Protocol>,
}

impl<'r, 'c> Run<'r, 'c> {
    pub fn new(
        channel: &'r mut Channel<'c>,
        version: u64,
        field: &'r WideField,
        budget: u64,
        allowance: Allowance<'r>,
    ) -> Self {
        Self {
            deadline: channel.deadline(),
            channel,
            version,
            field,
            unspent: budget,
            allowance,
            path: Vec::new(),
        }
    }

    pub fn enter(&mut self, protocol: Protocol) {
        self.path.push(protocol);
        self.channel.host().event(Event::Enter {
            protocol: protocol.name(),
        });
    }

    /// Ends the innermost protocol with acceptance.
    pub fn leave(&mut self) -> Result<(), Stop> {
        self.path.pop();
        self.channel.host().event(Event::Leave);
        Ok(())
    }

    pub fn check(&mut self, check: Check, passed: bool) -> Result<(), Stop> {
        self.deadline.enforce()?;
        self.channel.host().event(Event::Check {
            name: check.name(),
            passed,
        });
        if passed {
            Ok(())
        } else {
            Err(Stop::Failed(check))
        }
    }

    /// Evaluates the prover's polynomials, while there is time.
    pub fn evaluator(&self) -> impl Fn(&Poly<Wide>, Wide) -> Wide + use<'r> {
        let field = self.field;
        let deadline = self.deadline;
        move |poly, point| poly.evaluate_while(field, point, |work| deadline.allows(work))
    }

    /// A random vector that the prover never needs to see.
    pub fn secret_vector(&mut self, len: usize, error: u64) -> Result<Vec<Wide>, Stop> {
        // A verifier that spends more than its budget would report a bound that does not hold.
        let overspent = || {
            Stop::malformed("the verifier's error budget is too small, which is a bug in polycert")
        };
        self.unspent = self.unspent.checked_sub(error).ok_or_else(overspent)?;
        self.channel.draw(self.field, len)
    }

    /// A random element that the prover never needs to see.
    pub fn secret(&mut self, error: u64) -> Result<Wide, Stop> {
        Ok(self.secret_vector(1, error)?[0])
    }

    pub fn challenge_vector(
        &mut self,
        label: &'static str,
        len: usize,
        error: u64,
    ) -> Result<Vec<Wide>, Stop> {
        let vector = self.secret_vector(len, error)?;
        self.reveal(label, &vector).map(|()| vector)
    }

    pub fn challenge(&mut self, label: &'static str, error: u64) -> Result<Wide, Stop> {
        Ok(self.challenge_vector(label, 1, error)?[0])
    }

    /// A random element outside the roots of some nonzero polynomials. Leaving out k roots turns
    /// an error of e / #L into e / (#L - k), which is at most (e + k) / #L: the caller counts
    /// them.
    pub fn challenge_avoiding(
        &mut self,
        label: &'static str,
        polys: &[&Poly<Wide>],
        error: u64,
    ) -> Result<Wide, Stop> {
        let mut value = self.secret(error)?;
        let evaluate = self.evaluator();
        while polys.iter().any(|f| evaluate(f, value).is_zero()) {
            self.deadline.enforce()?;
            value = self.secret(0)?;
        }
        self.reveal(label, &[value]).map(|()| value)
    }

    fn reveal(&mut self, label: &'static str, values: &[Wide]) -> Result<(), Stop> {
        self.channel.say(|out| out.elements(self.field, values))?;
        let bytes = packed_len(values.len(), self.field.bits());
        self.channel.host().event(Event::Challenge {
            label,
            bytes,
            summary: summarise(values),
        });
        Ok(())
    }

    pub async fn receive_vector(
        &mut self,
        label: &'static str,
        len: usize,
    ) -> Result<Vec<Wide>, Stop> {
        let field = self.field;
        let start = self.channel.bytes;
        let vector = self
            .channel
            .read(packed_len(len, field.bits()), |reader| {
                reader.elements(field, len)
            })
            .await?;
        self.received(label, start, summarise(&vector));
        Ok(vector)
    }

    pub async fn receive_element(&mut self, label: &'static str) -> Result<Wide, Stop> {
        Ok(self.receive_vector(label, 1).await?[0])
    }

    /// A polynomial over L with at most `max_len` coefficients.
    pub async fn receive_poly(
        &mut self,
        label: &'static str,
        max_len: u64,
    ) -> Result<Poly<Wide>, Stop> {
        let start = self.channel.bytes;
        let len = self.receive_len(label, max_len).await?;
        let poly = self.channel.poly(self.field, len).await?;
        self.received(
            label,
            start,
            poly.degree()
                .map_or("zero".into(), |degree| format!("degree {degree}")),
        );
        Ok(poly)
    }

    /// `count` polynomials over L with at most `max_len` coefficients in all.
    pub async fn receive_polys(
        &mut self,
        label: &'static str,
        count: usize,
        mut max_len: u64,
    ) -> Result<Vec<Poly<Wide>>, Stop> {
        let start = self.channel.bytes;
        let mut polys = Vec::new();
        for _ in 0..count {
            let len = self.receive_len(label, max_len).await?;
            max_len -= len as u64;
            polys.push(self.channel.poly(self.field, len).await?);
        }
        self.received(label, start, format!("{count} polynomials"));
        Ok(polys)
    }

    /// Distinct indices below `universe`, in increasing order.
    pub async fn receive_indices(
        &mut self,
        label: &'static str,
        universe: usize,
    ) -> Result<Vec<usize>, Stop> {
        let start = self.channel.bytes;
        let indices = self
            .channel
            .read(universe.div_ceil(8), |reader| reader.index_set(universe))
            .await?;
        self.received(label, start, format!("{} of {universe}", indices.len()));
        Ok(indices)
    }

    /// An integer from 0 to `max`.
    pub async fn receive_integer(
        &mut self,
        label: &'static str,
        max: usize,
    ) -> Result<usize, Stop> {
        let start = self.channel.bytes;
        let value = self.bounded(label, max as u64).await?;
        self.received(label, start, value.to_string());
        Ok(value)
    }

    /// So many integers from 0 to `max`.
    pub async fn receive_integers(
        &mut self,
        label: &'static str,
        count: usize,
        max: usize,
    ) -> Result<Vec<usize>, Stop> {
        let start = self.channel.bytes;
        let mut values = Vec::new();
        for _ in 0..count {
            values.push(self.bounded(label, max as u64).await?);
        }
        self.received(label, start, format!("{count} integers"));
        Ok(values)
    }

    async fn receive_len(&mut self, label: &str, max: u64) -> Result<usize, Stop> {
        let len = self.bounded(label, max).await?;
        self.allowance
            .polynomial::<Wide>(len as u64)
            .map_err(Stop::undecodable)
    }

    async fn bounded(&mut self, label: &str, max: u64) -> Result<usize, Stop> {
        let size = self.channel.integer().await?;
        let allowed = usize::try_from(size).ok().filter(|_| size <= max);
        allowed.ok_or_else(|| {
            Stop::Malformed(format!("{label} has size {size}, over its bound of {max}"))
        })
    }

    fn received(&self, label: &'static str, start: usize, summary: String) {
        self.channel.host().event(Event::Message {
            label,
            bytes: self.channel.bytes - start,
            summary,
        });
    }
}

/// One element as its packed integer, or the length of a vector.
fn summarise(values: &[Wide]) -> String {
    match values {
        [value] => format!("0x{}", value.to_integer().to_str_radix(16)),
        _ => format!("{} elements", values.len()),
    }
}
