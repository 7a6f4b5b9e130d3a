//! Scenes on a canvas, and as PNG.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use chipfit_charts::Scene;
use leptos::prelude::document;
use plotters_canvas::CanvasBackend;
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

const DOTS_PER_INCH: f64 = 300.0;

/// Paints with `density` device pixels to a CSS pixel.
pub fn paint(canvas: &HtmlCanvasElement, scene: &Scene, density: f64) -> Option<()> {
    let size = ((scene.width * density).round() as u32, (scene.height * density).round() as u32);
    if (canvas.width(), canvas.height()) != size {
        canvas.set_width(size.0);
        canvas.set_height(size.1);
    }
    let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
    let scale = density / Scene::UNITS;
    context.set_transform(scale, 0.0, 0.0, scale, 0.0, 0.0).ok()?;
    context.set_line_join("round");
    scene.paint(&mut CanvasBackend::with_canvas_object(canvas.clone())?).ok()
}

/// A PNG at 300 dpi that says so, which a canvas's own does not.
pub fn png(scene: &Scene) -> Option<Vec<u8>> {
    const AFTER_HEADER: usize = 33;
    let canvas: HtmlCanvasElement = document().create_element("canvas").ok()?.unchecked_into();
    paint(&canvas, scene, DOTS_PER_INCH / 96.0)?;
    let bytes = BASE64_STANDARD.decode(canvas.to_data_url().ok()?.split_once(',')?.1).ok()?;
    let per_metre = ((DOTS_PER_INCH / 0.0254).round() as u32).to_be_bytes();
    let chunk = [&b"pHYs"[..], &per_metre, &per_metre, &[1]].concat();
    let (head, rest) = bytes.split_at_checked(AFTER_HEADER)?;
    Some([head, &9u32.to_be_bytes(), &chunk, &crc32fast::hash(&chunk).to_be_bytes(), rest].concat())
}
