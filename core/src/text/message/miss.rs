//! Why a text was not read, before it is known which dialect's complaint the user should see.

use super::place::place_at;
use crate::Error;

/// A complaint at a byte offset. It is boxed to keep the parser's results small.
#[derive(Clone, Debug)]
pub(in crate::text) struct Miss(Box<Complaint>);

#[derive(Clone, Debug)]
struct Complaint {
    at: usize,
    /// How far the dialect got.
    progress: usize,
    cause: Cause,
}

#[derive(Clone, Debug)]
enum Cause {
    /// The dialect does not recognise the text.
    Foreign(String),
    /// It recognises the text, and finds fault with it.
    Fault(String),
    /// The text bears the dialect's signature, so no other may read it.
    Veto(String),
    Limit(Error),
    /// An error that has its place already, or needs none. It is as final as a veto.
    Placed(Error),
}

/// A try at one form. `Ok(None)` means that the text has another.
pub(in crate::text) type Attempt<T> = Result<Option<T>, Miss>;

impl Miss {
    fn new(at: usize, cause: Cause) -> Self {
        Self(Box::new(Complaint {
            at,
            progress: at,
            cause,
        }))
    }

    pub fn foreign(at: usize, message: impl Into<String>) -> Self {
        Self::new(at, Cause::Foreign(message.into()))
    }

    #[cold]
    pub fn fault(at: usize, message: impl Into<String>) -> Self {
        Self::new(at, Cause::Fault(message.into()))
    }

    #[cold]
    pub fn limit(at: usize, error: Error) -> Self {
        Self::new(at, Cause::Limit(error))
    }

    pub fn placed(at: usize, error: Error) -> Self {
        Self::new(at, Cause::Placed(error))
    }

    pub fn vetoing(mut self) -> Self {
        if let Cause::Fault(message) = &mut self.0.cause {
            self.0.cause = Cause::Veto(std::mem::take(message));
        }
        self
    }

    /// The complaint of a dialect that has followed every statement, and faults the text as a
    /// whole.
    pub fn at_the_end(mut self) -> Self {
        self.0.progress = if self.is_foreign() {
            self.0.at
        } else {
            usize::MAX
        };
        self
    }

    pub fn is_foreign(&self) -> bool {
        matches!(self.0.cause, Cause::Foreign(_))
    }

    /// Whether it stands even if another dialect reads the text.
    pub fn is_final(&self) -> bool {
        matches!(
            self.0.cause,
            Cause::Veto(_) | Cause::Limit(_) | Cause::Placed(_)
        )
    }

    /// The more telling of two. A dialect that got further is more likely the one that was meant.
    pub fn or_better(self, later: Self) -> Self {
        let rank = |miss: &Self| (miss.is_final(), miss.0.progress, !miss.is_foreign());
        if rank(&later) > rank(&self) {
            later
        } else {
            self
        }
    }

    pub fn or_earlier(self, earlier: Option<Self>) -> Self {
        match earlier {
            Some(earlier) => earlier.or_better(self),
            None => self,
        }
    }

    pub fn offset(&self) -> usize {
        self.0.at
    }

    /// The same complaint about `text`, which stands for what starts at `at` in the user's.
    pub fn relocated(self, text: &str, at: usize) -> Self {
        let excerpt = place_at(text, self.0.at).excerpt;
        match self.0.cause {
            Cause::Limit(error) => Self::limit(at, error),
            Cause::Placed(error) => Self::placed(at, error),
            Cause::Foreign(message) | Cause::Fault(message) | Cause::Veto(message) => {
                Self::fault(at, format!("{message} (before `{excerpt}`)"))
            }
        }
    }

    pub fn into_error(self, text: &str) -> Error {
        let place = place_at(text, self.0.at);
        match self.0.cause {
            Cause::Limit(Error::Limit { what, name, limit }) => {
                let what = format!(
                    "line {}, before column {}: {what}",
                    place.line, place.column
                );
                Error::Limit { what, name, limit }
            }
            Cause::Limit(error) | Cause::Placed(error) => error,
            Cause::Foreign(message) | Cause::Fault(message) | Cause::Veto(message) => {
                Error::Input {
                    message,
                    place: Some(place),
                }
            }
        }
    }
}

/// Something that the user should know about a text that was read.
#[derive(Clone, Debug)]
pub(in crate::text) struct Note {
    pub at: usize,
    pub message: String,
}

impl Note {
    pub fn into_sentence(self, text: &str) -> String {
        format!("line {}: {}", place_at(text, self.at).line, self.message)
    }
}
