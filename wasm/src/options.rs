//! The options of the package's functions.

use polycert_core::text::RingHints;
use polycert_core::{Error, Limits, Settings};
use serde::Deserialize;
use wasm_bindgen::JsValue;

use crate::values::{Raw, from_js};

/// Each function takes some of these, and `js/index.ts` refuses the others.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Options {
    security: Option<u64>,
    certificate: Option<bool>,
    timeout_ms: Option<f64>,
    limits: Option<Raw>,
    field: Option<Raw>,
    modulus: Option<String>,
    variable: Option<String>,
    entries: Option<String>,
    from: Option<String>,
    pub claim_of: Option<String>,
    pub problem: Option<Raw>,
}

impl Options {
    pub fn read(options: &JsValue) -> Result<Self, Error> {
        from_js("options", options)
    }

    pub fn settings(&self) -> Result<Settings, Error> {
        let mut settings = Settings::default();
        settings.security = self
            .security
            .map(|bits| bits.try_into().unwrap_or(u32::MAX));
        settings.certificate = self.certificate.unwrap_or_default();
        settings.timeout_ms = self.timeout_ms;
        settings.limits = self.limits()?;
        Ok(settings)
    }

    /// serde-wasm-bindgen would pass over a misspelt limit.
    pub fn limits(&self) -> Result<Limits, Error> {
        let mut limits = Limits::default();
        for (name, value) in self
            .limits
            .as_ref()
            .map(Raw::members)
            .transpose()?
            .unwrap_or_default()
        {
            let invalid = |_| {
                Error::input(format!(
                    "the options are not valid: the limit `{name}` must be a whole number below 2^32"
                ))
            };
            *limits.named(&name)? = value.to_json()?.parse().map_err(invalid)?;
        }
        Ok(limits)
    }

    pub fn hints(&self) -> Result<RingHints, Error> {
        Ok(RingHints {
            field: self.field.as_ref().map(Raw::to_text).transpose()?,
            modulus: self.modulus.clone(),
            variable: self.variable.clone(),
            entries: self.entries.clone(),
            from: self.from.clone(),
        })
    }
}
