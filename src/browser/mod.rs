//! The only place for browser plumbing. What must outlive a panic is in `web/shell.js`.

pub mod address;
pub mod canvas;
pub mod frame;
pub mod storage;

use chipfit_charts::Theme;
use js_sys::Uint8Array;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{Element, Event, File, FileReader, HtmlElement, ResizeObserver};

#[wasm_bindgen(js_namespace = chipfitShell)]
extern "C" {
    fn failed(cause: &str);
    fn download(name: &str, kind: &str, data: &Uint8Array);
    #[wasm_bindgen(js_name = keep)]
    pub fn keep_for_rescue(study: &str);
    /// The hash that a saved page carries, or nothing.
    #[wasm_bindgen(js_name = savedLink)]
    pub fn saved_link() -> String;
    #[wasm_bindgen(js_name = savePage)]
    fn save_page_as(name: &str, link: &str, on_failure: JsValue);
    /// Returns whether the browser allowed it. `html` may be empty.
    pub fn copy(plain: &str, html: &str) -> bool;
    #[wasm_bindgen(js_name = printOnly)]
    pub fn print_only(html: &str);
}

pub fn prepare() {
    std::panic::set_hook(Box::new(|panic| failed(&panic.to_string())));
    document().get_element_by_id("loading").iter().for_each(Element::remove);
}

/// In milliseconds.
pub fn now() -> f64 {
    window().performance().map_or(0.0, |clock| clock.now())
}

pub fn random() -> f64 {
    js_sys::Math::random()
}

pub fn is_framed() -> bool {
    window().parent().ok().flatten().is_some_and(|parent| parent != window())
}

pub fn set_title(study: &str) {
    document().set_title(&if study.is_empty() { "Chipfit".into() } else { format!("{study} – Chipfit") });
}

pub fn focus(id: &str) {
    let _ = document().get_element_by_id(id).map(|element| element.unchecked_into::<HtmlElement>().focus());
}

pub fn print() {
    let _ = window().print();
}

pub fn confirm(question: &str) -> bool {
    window().confirm_with_message(question).unwrap_or(false)
}

fn closest(event: &Event, selector: &str) -> Option<Element> {
    event.target()?.dyn_into::<Element>().ok()?.closest(selector).ok()?
}

/// Whether a key goes to a field that has an undo of its own.
pub fn is_typing(event: &Event) -> bool {
    closest(event, "textarea, input[type=text]").is_some()
}

/// The number in an attribute of the element that was clicked.
pub fn clicked_number(event: &Event, attribute: &str) -> Option<usize> {
    closest(event, &format!("[{attribute}]"))?.get_attribute(attribute)?.parse().ok()
}

/// Closes the menu that an event came from, and gives the focus back to its button.
pub fn close_menu(event: &Event) {
    if let Some(menu) = closest(event, "details.menu") {
        let _ = menu.remove_attribute("open");
        let _ = menu.first_element_child().map(|summary| summary.unchecked_into::<HtmlElement>().focus());
    }
}

fn forever(action: impl FnMut() + 'static) -> js_sys::Function {
    Closure::<dyn FnMut()>::new(action).into_js_value().unchecked_into()
}

fn on_resize(action: impl FnMut() + 'static) {
    if let Some((observer, body)) = ResizeObserver::new(&forever(action)).ok().zip(document().body()) {
        observer.observe(&body);
    }
}

pub fn theme() -> RwSignal<Theme> {
    let theme = RwSignal::default();
    if let Ok(Some(query)) = window().match_media("(prefers-color-scheme: dark)") {
        let own = query.clone();
        let follow = move || theme.set(if own.matches() { Theme::Dark } else { Theme::Light });
        follow();
        query.set_onchange(Some(&forever(follow)));
    }
    theme
}

/// The page's width and pixel density.
pub fn screen() -> RwSignal<(i32, f64)> {
    let measure = || (document().body().map_or(0, |body| body.client_width()), window().device_pixel_ratio());
    let screen = RwSignal::new(measure());
    // Drawing changes the page's height, which must not happen inside the observer's own call.
    on_resize(move || {
        if screen.get_untracked() != measure() {
            request_animation_frame(move || screen.set(measure()));
        }
    });
    screen
}

fn file_name(title: &str, extension: &str) -> String {
    let words: Vec<&str> =
        title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(10).collect();
    format!("{}.{extension}", if words.is_empty() { "study".into() } else { words.join("-").to_lowercase() })
}

pub fn download_bytes(title: &str, extension: &str, bytes: &[u8]) {
    download(&file_name(title, extension), "application/octet-stream", &bytes.into());
}

pub fn download_text(title: &str, extension: &str, text: &str) {
    download_bytes(title, extension, text.as_bytes());
}

/// Downloads the whole app as one file that opens on `link`.
pub fn save_page(title: &str, link: &str, on_failure: impl FnOnce() + 'static) {
    save_page_as(&file_name(title, "html"), link, Closure::once_into_js(on_failure));
}

/// Calls `then` with the file's bytes, or with nothing if it cannot be read.
pub fn read_file(file: &File, then: impl FnOnce(Option<Vec<u8>>) + 'static) {
    let Ok(reader) = FileReader::new() else { return then(None) };
    let own = reader.clone();
    let done =
        move || then(own.result().ok().filter(|bytes| !bytes.is_null()).map(|bytes| Uint8Array::new(&bytes).to_vec()));
    reader.set_onloadend(Some(Closure::once_into_js(done).unchecked_ref()));
    let _ = reader.read_as_array_buffer(file);
}
