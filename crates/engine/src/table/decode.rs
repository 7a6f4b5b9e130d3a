//! From a file's bytes to text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::refuse;
use crate::format::quoted;
use crate::{Error, Result};

/// The text, and a note if its encoding had to be guessed. `label` names an encoding to use.
pub fn decode(bytes: &[u8], label: Option<&str>) -> Result<(String, Option<String>)> {
    crate::limits::check_file(bytes.len())?;
    let chosen = label.map(|label| {
        Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
            Error::new(format!("{} is no encoding. Try utf-8, windows-1252 or shift_jis.", quoted(label)))
        })
    });
    let known = chosen.transpose()?.or_else(|| evident(bytes));
    let (text, encoding, _) = known.unwrap_or_else(|| legacy(bytes)).decode(bytes);
    let text = text.trim_end_matches(['\0', '\u{1a}']);
    if text.contains('\0') {
        refuse!("This file is not a text table or a workbook. Save it as CSV or .xlsx, or paste the cells.");
    }
    let note = known.is_none().then(|| {
        format!("The file is not Unicode, and was read as {}. If names look wrong, save it as UTF-8.", encoding.name())
    });
    Ok((text.into(), note))
}

/// An encoding that the bytes themselves show.
fn evident(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return Some(encoding);
    }
    let zeros = |offset: usize| bytes.iter().skip(offset).step_by(2).filter(|&&b| b == 0).count();
    match (zeros(0) * 4 > bytes.len(), zeros(1) * 4 > bytes.len()) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => std::str::from_utf8(bytes).is_ok().then_some(UTF_8),
    }
}

fn legacy(bytes: &[u8]) -> &'static Encoding {
    // A lone ° or µ is too little for the detector, and is Western far more often than not.
    let lone_signs = !bytes.windows(3).any(|three| three.iter().all(|b| !b.is_ascii()))
        && WINDOWS_1252.decode(bytes).0.chars().all(|c| c.is_ascii() || "°µ²³·Ø±\u{a0}–äöüßáéíóúñçãõâêº".contains(c));
    if lone_signs {
        return WINDOWS_1252;
    }
    let mut detector = chardetng::EncodingDetector::new();
    detector.feed(bytes, true);
    detector.guess(None, false)
}
