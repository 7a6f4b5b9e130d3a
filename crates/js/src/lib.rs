//! The WebAssembly half of the JavaScript module. `web/module/chipfit.js` is the half that programs call.
#![cfg(target_arch = "wasm32")]

use serde::Serialize;
use serde_json::Value;
use serde_wasm_bindgen::{Serializer, from_value};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn call(command: &str, source: JsValue, options: JsValue) -> Result<JsValue, JsError> {
    let plain = |value: JsValue| {
        from_value::<Value>(value).map_err(|_| JsError::new("The source and options must be plain data, as in JSON."))
    };
    let result = chipfit_engine::command::call(command, &plain(source)?, &plain(options)?);
    Ok(result.map_err(|error| JsError::new(&error.with_flags()))?.serialize(&Serializer::json_compatible())?)
}
