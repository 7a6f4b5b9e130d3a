//! Blocks as text and HTML, and tables as files. The user's text stays text in all of them.

mod export;
mod html;
mod text;

pub use export::Format;
pub(crate) use html::page;
pub use html::{Html, escape};
pub use text::{printable, text};
