//! The physical quantity that a column holds.

use serde::{Deserialize, Serialize};

use super::units::{Dimension, lookup};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Meaning {
    CuttingSpeed,
    SpindleSpeed,
    FeedPerRev,
    FeedPerTooth,
    FeedSpeed,
    AxialDepth,
    RadialDepth,
    Diameter,
    ApproachAngle,
    RakeAngle,
    Temperature,
    /// A resultant, or the only force measured.
    Force,
    TangentialForce,
    FeedForce,
    PassiveForce,
    ForceX,
    ForceY,
    ForceZ,
    Roughness,
    ToolLife,
    Wear,
    Power,
    Energy,
}

impl Meaning {
    /// Every meaning, with its name in a menu.
    pub const ALL: [(Self, &str); 23] = [
        (Self::CuttingSpeed, "Cutting speed"),
        (Self::SpindleSpeed, "Spindle speed"),
        (Self::FeedPerRev, "Feed per revolution"),
        (Self::FeedPerTooth, "Feed per tooth"),
        (Self::FeedSpeed, "Feed per minute"),
        (Self::AxialDepth, "Depth of cut"),
        (Self::RadialDepth, "Width of cut"),
        (Self::Diameter, "Diameter"),
        (Self::ApproachAngle, "Approach angle"),
        (Self::RakeAngle, "Rake angle"),
        (Self::Temperature, "Temperature"),
        (Self::Force, "Force"),
        (Self::TangentialForce, "Tangential force"),
        (Self::FeedForce, "Feed force"),
        (Self::PassiveForce, "Passive force"),
        (Self::ForceX, "Force along x"),
        (Self::ForceY, "Force along y"),
        (Self::ForceZ, "Force along z"),
        (Self::Roughness, "Roughness"),
        (Self::ToolLife, "Tool life"),
        (Self::Wear, "Tool wear"),
        (Self::Power, "Power"),
        (Self::Energy, "Energy"),
    ];

    pub fn label(self) -> &'static str {
        Self::ALL.iter().find(|(meaning, _)| *meaning == self).map_or("", |(_, label)| label)
    }

    /// Whether it is set on the machine. Temperature may be set or measured.
    pub(crate) fn is_setting(self) -> bool {
        (self as u8) < Self::Temperature as u8
    }

    pub(crate) fn is_speed(self) -> bool {
        matches!(self, Self::CuttingSpeed | Self::SpindleSpeed)
    }

    pub fn is_feed(self) -> bool {
        matches!(self, Self::FeedPerRev | Self::FeedPerTooth | Self::FeedSpeed)
    }

    pub(crate) fn is_force(self) -> bool {
        self == Self::Force || self.is_component()
    }

    pub(crate) fn is_component(self) -> bool {
        self.is_axis_force() || matches!(self, Self::TangentialForce | Self::FeedForce | Self::PassiveForce)
    }

    pub(crate) fn is_axis_force(self) -> bool {
        matches!(self, Self::ForceX | Self::ForceY | Self::ForceZ)
    }

    /// The size of `unit` in the unit that Chipfit computes this quantity in: m/min, rpm, mm, mm/min, N,
    /// min or degrees. No unit counts as that unit. `None` if the unit does not suit the quantity.
    pub fn scale(self, unit: &str) -> Option<f64> {
        if unit.is_empty() {
            return Some(1.0);
        }
        let (dimension, size) = lookup(unit)?;
        match (self, dimension) {
            (Self::FeedSpeed, Dimension::MetresPerMinute) => Some(size * 1000.0),
            (Self::CuttingSpeed, Dimension::MetresPerMinute)
            | (Self::SpindleSpeed, Dimension::Rpm)
            | (Self::FeedPerRev | Self::FeedPerTooth, Dimension::MmPerRev | Dimension::MmPerTooth | Dimension::Mm)
            | (Self::AxialDepth | Self::RadialDepth | Self::Diameter, Dimension::Mm)
            | (Self::ApproachAngle | Self::RakeAngle, Dimension::Degrees)
            | (Self::ToolLife, Dimension::Minutes)
            | (Self::Power, Dimension::Watts)
            | (Self::Energy, Dimension::Kilojoules) => Some(size),
            (force, Dimension::Newtons) if force.is_force() => Some(size),
            _ => None,
        }
    }
}
