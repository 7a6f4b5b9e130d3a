//! A study as text for a link: its file, compressed with zlib, in URL-safe base 64.

use std::io::{Read, Write};

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD as BASE64;
use flate2::{Compression, read::ZlibDecoder, write::ZlibEncoder};

use super::Study;
use crate::{Error, Result, limits};

impl Study {
    pub fn to_link(&self) -> String {
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
        // Writing to memory cannot fail.
        let _ = encoder.write_all(self.to_json().as_bytes());
        BASE64.encode(encoder.finish().unwrap_or_default())
    }

    pub fn from_link(text: &str) -> Result<Study> {
        let cut =
            || Error::new("This link was cut short or changed on its way. Ask for it again, or for the study file.");
        let packed = BASE64.decode(text).map_err(|_| cut())?;
        let mut file = Vec::new();
        ZlibDecoder::new(&packed[..]).take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut file).map_err(|_| cut())?;
        limits::check_file(file.len())?;
        // A stream that merely stops is no error to every decoder, and a whole file ends so.
        let text = String::from_utf8(file).ok().filter(|text| text.ends_with("\n}\n")).ok_or_else(cut)?;
        Study::from_json(&text)
    }
}
