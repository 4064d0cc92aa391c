//! What each kind of layout is called, and what to do about one that is refused.

pub struct Kind {
    pub name: &'static str,
    /// Follows the cause in a refusal, so it names the kind too.
    pub advice: &'static str,
}

pub const TABLE: Kind = Kind {
    name: "Table of coordinates",
    advice: "A table of coordinates has a row of x, y and perhaps z for each LED; correct it and open it again",
};
pub const LISTS: Kind = Kind {
    name: "Tree coordinates",
    advice: "A list of tree coordinates has a line like [10, 20, 30] for each LED; correct it and open it again",
};
pub const MARIMAPPER: Kind = Kind {
    name: "marimapper scan",
    advice: "A marimapper scan has a numbered row for each LED that was seen; correct it, or scan again",
};
pub const GRID: Kind = Kind {
    name: "Grid of LED numbers",
    advice: "A grid, as led-mapper takes it, has an LED's number or nothing in each cell; correct it and open it again",
};
pub const LEDMAP: Kind = Kind {
    name: "WLED ledmap",
    advice: "A WLED ledmap looks like {\"width\": 2, \"map\": [0, 1, -1, 2]}; correct it, or download it from WLED again",
};
pub const GAPS: Kind = Kind {
    name: "WLED gaps",
    advice: "A WLED gaps file is one list of -1, 0 and 1; correct it, or download it from WLED again",
};
pub const PIXELBLAZE: Kind = Kind {
    name: "Pixelblaze map",
    advice: "A Pixelblaze map is a list of points, like [[0, 0], [1, 0]]; copy all of it from the Mapper tab",
};
pub const FUNCTION: Kind = Kind {
    name: "Pixelblaze map function",
    advice: "A Pixelblaze map function returns a list of points, like [[0, 0], [1, 0]]; \
             correct it, or save that list as JSON",
};
pub const OPC: Kind = Kind {
    name: "Open Pixel Control layout",
    advice: "An Open Pixel Control layout is a list like [{\"point\": [0, 0, 0]}]; correct it, or generate it again",
};
pub const SCREENMAP: Kind = Kind {
    name: "FastLED screenmap",
    advice: "A FastLED screenmap gives each strip a list of x and a list of y; correct it, or export it again",
};
pub const LX: Kind = Kind {
    name: "LX fixture",
    advice: "An LX fixture is made of points, strips, arcs and other fixtures; \
             check that Chromatik loads it, and open it with the files that it names",
};
pub const XMODEL: Kind = Kind {
    name: "xLights model",
    advice: "Export the model from xLights again, as pixels; any shape can be exported as a custom model",
};
pub const SHOW: Kind = Kind {
    name: "xLights show",
    advice: "From an xLights show Glowbench takes the models that are pixels; save it again, or export those as .xmodel files",
};
pub const OTHER_XML: Kind =
    Kind { name: "XML", advice: "From xLights, open xlights_rgbeffects.xml in the show's folder, or an .xmodel file" };
pub const OTHER_JSON: Kind = Kind {
    name: "JSON",
    advice: "Layouts in JSON come from WLED, Pixelblaze, FastLED, Open Pixel Control and LX; \
             from another program, export a CSV file of x, y and z",
};
