//! The WebAssembly half of the JavaScript module. `web/module/chipfit.js` is the half that programs call.
#![cfg(target_arch = "wasm32")]

use serde::Serialize;
use serde_json::Value;
use serde_wasm_bindgen::{Serializer, from_value};
use wasm_bindgen::prelude::*;

/// A result repeats these keys hundreds of times, and each would otherwise be decoded anew.
#[wasm_bindgen(start)]
fn intern_keys() {
    for key in "term estimate coded se coded_se t p vif source df ss f sequential_ss value unit low high".split(' ') {
        wasm_bindgen::intern(key);
    }
}

#[wasm_bindgen]
pub fn call(command: &str, source: JsValue, options: JsValue) -> Result<JsValue, JsError> {
    let plain = |value: JsValue| {
        from_value::<Value>(value).map_err(|_| JsError::new("The source and options must be plain data, as in JSON."))
    };
    let result = chipfit_engine::command::call(command, &plain(source)?, &plain(options)?);
    Ok(result.map_err(|error| JsError::new(&error.with_flags()))?.serialize(&Serializer::json_compatible())?)
}
