//! The names and symbols of machining columns in English, German, Spanish and Portuguese.

use super::Meaning::{self, *};
use super::units::{Dimension, lookup};

/// Lower case, without accents.
pub(super) fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let plain = |c: char| match c {
        'á' | 'à' | 'â' | 'ã' | 'ä' => 'a',
        'é' | 'ê' => 'e',
        'í' => 'i',
        'ó' | 'ô' | 'õ' | 'ö' => 'o',
        'ú' | 'ü' => 'u',
        'ç' => 'c',
        'ñ' => 'n',
        other => other,
    };
    let marks = '\u{300}'..='\u{36f}';
    text.to_lowercase().chars().filter(|c| !marks.contains(c)).map(plain).collect::<String>().replace('ß', "ss")
}

/// Folded, with letters and digits only.
fn key(text: &str) -> String {
    fold(text).chars().filter(|c| c.is_alphanumeric()).collect()
}

fn is_one_of(name: &str, words: &str) -> bool {
    let wanted = (name.len() < 60 && name.contains(char::is_alphabetic)).then(|| key(name));
    wanted.is_some_and(|wanted| words.split(' ').any(|word| word == wanted))
}

pub(super) fn is_label(name: &str) -> bool {
    const WORDS: &str = "run runs runno runnumber runorder runid no nr num number nº id std stdorder standardorder order \
        exp expno expt exptno experiment experimentno experimentnumber test testno testnumber trial trialno sample \
        sampleno specimen slno srno sno serialno index pttype centerpt versuch versuchnr versuchsnr versuchsnummer lfdnr \
        lauf ensayo experimento prueba corrida orden ensaio teste ordem amostra date datum fecha data operator note notes \
        comment comments remark remarks bemerkung observaciones observacoes";
    matches!(name, "#" | "N°" | "№") || is_one_of(name, WORDS)
}

pub(super) fn is_block(name: &str) -> bool {
    is_one_of(name, "block blocks bloque bloco")
}

/// The first cell of a row that sums up the runs.
pub(super) fn is_summary(cell: &str) -> bool {
    const WORDS: &str = "mean means average avg total totals sum grandtotal subtotal sd stdev stddev standarddeviation \
        median minimum maximum mittelwert mittel durchschnitt summe gesamt media promedio suma soma";
    is_one_of(cell, WORDS)
}

/// A column that another program worked out from the results.
pub(super) fn is_worked_out(name: &str) -> bool {
    let (starts, whole) = (["snratio", "snra", "predicted", "fitted", "residual_", "stdev"], key(name));
    is_one_of(name, "sn snr sd error residual residuals resi fits deviation")
        || starts.iter().any(|start| whole.starts_with(start))
}

pub(super) fn is_mean(name: &str) -> bool {
    let whole = key(name);
    ["mean", "avg", "average", "mittel", "promedio", "media"].iter().any(|word| whole.contains(word))
}

pub(super) fn is_force(name: &str) -> bool {
    by_name(name).is_some_and(Meaning::is_force)
}

/// Each meaning with its symbols and with parts of its names. The more specific come first.
#[rustfmt::skip]
const NAMES: &[(Meaning, &str, &str)] = &[
    (Force, "fres fresultant", "resultant resultierend zerspankraft totalforce fuerzatotal forcatotal"),
    (FeedForce, "ff fa fv", "feedforce axialforce vorschubkraft fuerzadeavance forcadeavanco fuerzaaxial forcaaxial"),
    (PassiveForce, "fp fr", "passiveforce radialforce thrust passivkraft fuerzaradial fuerzapasiva fuerzadeempuje \
        forcapassiva forcaradial forcadepenetracao"),
    (TangentialForce, "fc ft", "tangential tangencial mainforce maincutting schnittkraft"),
    (ForceX, "fx", "forcex"),
    (ForceY, "fy", "forcey"),
    (ForceZ, "", "forcez"),
    (Force, "", "force kraft fuerza forca"),
    (Roughness, "ra rz rq rt rmax sa sr", "rough rauheit rauhigkeit rautiefe rauwert rugosidad"),
    (ToolLife, "tl", "life standzeit vida duracion"),
    (Wear, "vb vbmax vbb", "wear verschleiss desgaste"),
    (Power, "pc", "power leistung potencia"),
    (Energy, "sec", "energy energie energia"),
    (Temperature, "temp", "temperatur"),
    (FeedPerTooth, "fz sz", "pertooth chipload zahnvorschub prozahn pordiente pordente"),
    (FeedSpeed, "vf", "tablefeed feedspeed vorschubgeschwindigkeit velocidaddeavance velocidadedeavanco"),
    (FeedPerRev, "f fn s", "feed vorschub avance avanco"),
    (SpindleSpeed, "n rpm", "spindle drehzahl husillo rotacao rotacion revoluciones rotational"),
    (CuttingSpeed, "v vc", "speed velocity geschwindigkeit velocidad"),
    (RadialDepth, "ae woc rdoc ar dr", "radial width stepover breite arbeitseingriff ancho anchura largura"),
    (AxialDepth, "ap doc adoc aa da a d t", "depth tiefe zustellung profundidad"),
    (Diameter, "dia ø dc", "diameter durchmesser diametro"),
    (ApproachAngle, "κ kappa kr κr", "approach entering einstellwinkel angulodeposic"),
    (RakeAngle, "γ gamma", "rake spanwinkel desprendimiento angulodesaida"),
];

/// The meanings that a name could have, likeliest first.
fn candidates(name: &str) -> Vec<Meaning> {
    let whole = key(name);
    // Fx1 is a reading of Fx, and "Cutting force Fc" carries its symbol.
    let words: Vec<String> = name.split([' ', ',', '(', ')', ':']).map(key).chain([whole.clone()]).collect();
    let stem = |word: &'_ String| word.trim_end_matches(|c: char| c.is_ascii_digit()).to_string();
    let symbols: Vec<String> = words.iter().map(stem).filter(|w| w.chars().count() > 1 || *w == stem(&whole)).collect();
    let matches = |(_, own, parts): &&(Meaning, &str, &str)| {
        own.split_ascii_whitespace().any(|symbol| symbols.iter().any(|word| word == symbol))
            || whole.len() > 2
                && parts
                    .split_ascii_whitespace()
                    .any(|part| whole.as_bytes().windows(part.len()).any(|own| own == part.as_bytes()))
    };
    let mut found: Vec<Meaning> = NAMES.iter().filter(matches).map(|entry| entry.0).collect();
    if found.contains(&FeedPerTooth) {
        found.insert(if name.contains("Fz") { 0 } else { found.len() }, ForceZ);
    }
    found
}

fn by_name(name: &str) -> Option<Meaning> {
    match name.trim_end_matches(|c: char| c.is_ascii_digit()) {
        "F" => Some(Force),
        _ => candidates(name).first().copied(),
    }
}

/// What a column holds. The unit outranks the name, so `T (min)` is tool life and `T (°C)` a temperature.
pub(crate) fn guess_meaning(name: &str, unit: &str) -> Option<Meaning> {
    let named = candidates(name);
    let among = |allowed: &[Meaning]| named.iter().copied().find(|meaning| allowed.contains(meaning));
    let Some((dimension, size)) = lookup(unit) else {
        // Without a unit, A and D are as likely to be the letters of an array's columns.
        let is_letter = name.chars().count() == 1 && !matches!(name, "v" | "V" | "f" | "F" | "n" | "a" | "d" | "s");
        return by_name(name).filter(|_| !is_letter);
    };
    match dimension {
        Dimension::MetresPerMinute => match among(&[FeedSpeed, FeedPerRev, CuttingSpeed]) {
            Some(FeedSpeed) => Some(FeedSpeed),
            Some(FeedPerRev) if key(name) != "s" || size < 0.1 => Some(FeedSpeed),
            _ if size >= 0.1 => Some(CuttingSpeed),
            _ if key(name) == "vc" || key(name).contains("cutting") => Some(CuttingSpeed),
            _ => Some(FeedSpeed),
        },
        Dimension::Rpm => Some(SpindleSpeed),
        Dimension::MmPerRev => Some(FeedPerRev),
        Dimension::MmPerTooth => Some(FeedPerTooth),
        Dimension::Mm if name == "D" => Some(Diameter),
        Dimension::Mm => {
            among(&[Roughness, Wear, FeedPerTooth, FeedPerRev, RadialDepth, AxialDepth, Diameter]).filter(|meaning| {
                !(fold(name).contains("chip") || *meaning == RadialDepth && fold(name).contains("error"))
            })
        }
        Dimension::Newtons => named.iter().copied().find(|meaning| meaning.is_force()).or(Some(Force)),
        Dimension::Minutes => (key(name) == "t").then_some(ToolLife).or(among(&[ToolLife])),
        Dimension::Watts => Some(Power),
        Dimension::Kilojoules => Some(Energy),
        Dimension::Degrees => among(&[ApproachAngle, RakeAngle]),
        Dimension::Temperature => Some(Temperature),
        Dimension::Other => among(&[Energy]),
    }
}
