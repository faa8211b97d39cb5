//! JavaScript's values, to and from serde.

use std::borrow::Cow;

use js_sys::{Array, ArrayBuffer, BigInt, Number, Object, Uint8Array};
use polycert_core::Error;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;

/// Deeper than any problem, so only a cycle gets there.
const MAX_DEPTH: usize = 16;

/// Maps become plain objects, as they are in JSON.
pub fn to_js(value: &impl Serialize) -> JsValue {
    value
        .serialize(&Serializer::new().serialize_maps_as_objects(true))
        .unwrap_or_default()
}

pub fn from_js<T: DeserializeOwned>(what: &str, value: &JsValue) -> Result<T, Error> {
    serde_wasm_bindgen::from_value(value.clone()).map_err(|cause| {
        Error::input(format!(
            "the {what} are not valid: {}",
            cause.to_string().trim_start_matches("Error: ")
        ))
    })
}

/// Part of a problem, kept whole because serde has no type for a long BigInt or a typed array.
#[derive(Deserialize)]
pub struct Raw(#[serde(with = "serde_wasm_bindgen::preserve")] pub JsValue);

impl Raw {
    /// The file that a matrix or a problem stands for. Bytes and texts stay as they are.
    pub fn to_file(&self) -> Result<Vec<u8>, Error> {
        if self.0.is_instance_of::<Uint8Array>() || self.0.is_instance_of::<ArrayBuffer>() {
            return Ok(Uint8Array::new(&self.0).to_vec());
        }
        Ok(self.to_text()?.into_bytes())
    }

    /// A text as it is, and anything else as JSON.
    pub fn to_text(&self) -> Result<String, Error> {
        self.0.as_string().map_or_else(|| self.to_json(), Ok)
    }

    /// The form that the reader takes, so that a problem means the same here as in a file.
    pub fn to_json(&self) -> Result<String, Error> {
        let mut json = String::new();
        self.write(&mut json, 0).map(|()| json)
    }

    /// The keys of an object, with their values, unless those are undefined.
    pub fn members(&self) -> Result<Vec<(String, Self)>, Error> {
        let object = self.0.is_object().then(|| self.0.unchecked_ref::<Object>());
        let object =
            object.ok_or_else(|| Error::input("the options are not valid: expected an object"))?;
        let mut members: Vec<(String, Self)> = from_js("keys", &Object::entries(object))?;
        members.retain(|(_, item)| !item.0.is_undefined());
        Ok(members)
    }

    fn write(&self, json: &mut String, depth: usize) -> Result<(), Error> {
        let value = &self.0;
        if !value.is_object() {
            json.push_str(&self.scalar()?);
        } else if depth > MAX_DEPTH {
            return Err(Error::input("the input is nested too deeply"));
        } else if value.is_array() || ArrayBuffer::is_view(value) {
            let items: Vec<Self> = from_js("entries", &Array::from(value))?;
            json.push('[');
            for (index, item) in items.iter().enumerate() {
                json.extend((index > 0).then_some(','));
                item.write(json, depth + 1)?;
            }
            json.push(']');
        } else {
            json.push('{');
            for (index, (key, item)) in self.members()?.iter().enumerate() {
                json.extend((index > 0).then_some(','));
                json.extend([&quoted(key), ":"]);
                item.write(json, depth + 1)?;
            }
            json.push('}');
        }
        Ok(())
    }

    fn scalar(&self) -> Result<Cow<'static, str>, Error> {
        let value = &self.0;
        let digits = || String::from(value.unchecked_ref::<Object>().to_string());
        Ok(match (value.as_f64(), value.as_bool()) {
            (Some(number), _) if Number::is_safe_integer(value) => {
                (number as i64).to_string().into()
            }
            (Some(_), _) => {
                let shown = digits();
                return Err(Error::input(format!(
                    "{shown} is not a safe integer; pass large ones as BigInt or as strings"
                )));
            }
            (_, Some(flag)) => if flag { "true" } else { "false" }.into(),
            _ if value.has_type::<BigInt>() => digits().into(),
            _ => value
                .as_string()
                .map_or("null".into(), |text| quoted(&text).into()),
        })
    }
}

fn quoted(text: &str) -> String {
    serde_json::to_string(text).unwrap_or_default()
}
