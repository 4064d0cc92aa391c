//! The effects that come with Glowbench. Each is a plain Pixelblaze pattern, whose first two lines are comments
//! with its name and a description.

use serde::Serialize;

/// What an effect was made for. Every effect runs on any layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub enum Category {
    /// Matrices, and any flat map.
    Matrices,
    /// Rings and fans.
    Rings,
    /// Strips with no map.
    Strips,
    /// Shapes in 3D.
    Shapes,
    /// Music.
    Sound,
}

/// One effect of the gallery.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// How a project refers to it. An id is never removed.
    pub id: &'static str,
    /// What it was made for.
    pub category: Category,
    /// Its code.
    pub source: &'static str,
}

impl Entry {
    /// Its name for people.
    pub fn name(&self) -> &'static str {
        self.comment(0)
    }

    /// One sentence about it.
    pub fn description(&self) -> &'static str {
        self.comment(1)
    }

    fn comment(&self, line: usize) -> &'static str {
        self.source.lines().nth(line).unwrap_or_default().trim_start_matches("// ")
    }
}

/// The effect with this id.
pub fn find(id: &str) -> Option<&'static Entry> {
    ALL.iter().find(|entry| entry.id == id)
}

macro_rules! entries {
    ($($category:ident: $($id:literal)*;)*) => {
        &[$($(Entry { id: $id, category: Category::$category, source: include_str!(concat!("../gallery/", $id, ".js")) },)*)*]
    };
}

/// Every effect, in the order in which the page shows them.
pub static ALL: &[Entry] = entries! {
    Matrices: "aurora" "hearth" "plasma" "lava-lamp" "caustics" "ripples" "digital-rain" "kaleidoscope"
        "stained-glass" "contours" "sunset" "ribbons" "fireworks" "marble";
    Rings: "pinwheel" "orbit" "breathe" "sonar" "bloom" "galaxy" "eclipse" "tunnel";
    Strips: "comets" "fireflies" "tide" "rainbow-silk" "marquee" "bounce" "candlelight" "scanner" "fairy-lights"
        "gradient" "solid-colour" "white";
    Shapes: "nebula" "helix" "light-sheets" "snowfall" "lanterns";
    Sound: "spectrum" "pulse" "sound-clouds";
};
