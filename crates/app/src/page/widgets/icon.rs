//! Icons, each one stroked path on a 16 × 16 grid.

use yew::prelude::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Icon {
    Play,
    Pause,
    Step,
    Undo,
    Redo,
    Plus,
    Minus,
    Fit,
    Cube,
    Up,
    Down,
    Copy,
    Trash,
    Close,
    Warning,
    Help,
    Pointer,
    Hand,
    Pen,
    Squiggle,
    Grid,
    Magnet,
    Screen,
    AlignLeft,
    AlignCentre,
    AlignRight,
    AlignTop,
    AlignMiddle,
    AlignBottom,
    SpaceAcross,
    SpaceDown,
    FlipAcross,
    FlipDown,
    Reverse,
    Rewind,
    Loop,
    Keyframe,
    Speaker,
    Muted,
}

impl Icon {
    pub fn html(self) -> Html {
        let path = match self {
            Self::Play => "M5 3l8 5-8 5z",
            Self::Pause => "M5.5 3v10M10.5 3v10",
            Self::Step => "M3.5 3.5L10 8l-6.5 4.5zM12.5 3v10",
            Self::Undo => "M6 3L3 6l3 3M3 6h6.5a3.5 3.5 0 010 7H7",
            Self::Redo => "M10 3l3 3-3 3M13 6H6.5a3.5 3.5 0 000 7H9",
            Self::Plus => "M8 3v10M3 8h10",
            Self::Minus => "M3 8h10",
            Self::Fit => "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
            Self::Cube => "M8 2l5.5 3v6L8 14l-5.5-3V5zM2.5 5L8 8l5.5-3M8 8v6",
            Self::Up => "M4 10l4-4 4 4",
            Self::Down => "M4 6l4 4 4-4",
            Self::Copy => "M6 6h7.5v7.5H6zM10 3.5v-1H2.5V10h1",
            Self::Trash => "M3 4.5h10M6.5 4.5v-2h3v2M4.5 4.5l.5 9h6l.5-9",
            Self::Close => "M4 4l8 8M12 4l-8 8",
            Self::Warning => "M8 2.5L14 13H2zM8 6.5v3M8 11.3v.1",
            Self::Help => "M5.5 6a2.5 2.5 0 113.6 2.2C8.4 8.6 8 9 8 10M8 12.7v.1",
            Self::Pointer => "M3.5 2.5l9.5 5-4.2 1.3L7.5 13z",
            Self::Hand => {
                "M5.5 8.5V4a1 1 0 012 0v3M7.5 4V3a1 1 0 012 0v4M9.5 4a1 1 0 012 0v3.5M11.5 6a1 1 0 012 0v4a4 4 0 01-4 4h-1c-3 0-4-2-6-5.5.8-1 2-.5 3 1"
            }
            Self::Pen => "M2.5 13.5L4 6.5l5-2L11.5 7l-2 5zM2.5 13.5L7 9M9 4.5L11 2.5 13.5 5l-2 2",
            Self::Squiggle => "M2 11c1.5-5 3.5-8 4.5-7s-2 7 0 7.5S10 6.5 11.5 7s-.5 5 2.5 4.5",
            Self::Grid => "M5.5 2.5v11M10.5 2.5v11M2.5 5.5h11M2.5 10.5h11",
            Self::Magnet => "M3 3h3v5a2 2 0 004 0V3h3v5A5 5 0 013 8zM3 5.5h3M10 5.5h3",
            Self::Screen => "M2 3h12v8H2zM5.5 13.5h5M7 5.5L9.5 7 7 8.5z",
            Self::AlignLeft => "M3 2.5v11M5.5 5.5H13M5.5 10.5H10",
            Self::AlignCentre => "M8 2.5v11M3.5 5.5h9M5.5 10.5h5",
            Self::AlignRight => "M13 2.5v11M3 5.5h7.5M6 10.5h4.5",
            Self::AlignTop => "M2.5 3h11M5.5 5.5V13M10.5 5.5V10",
            Self::AlignMiddle => "M2.5 8h11M5.5 3.5v9M10.5 5.5v5",
            Self::AlignBottom => "M2.5 13h11M5.5 3v7.5M10.5 6v4.5",
            Self::SpaceAcross => "M3 2.5v11M13 2.5v11M8 5v6",
            Self::SpaceDown => "M2.5 3h11M2.5 13h11M5 8h6",
            Self::FlipAcross => "M8 2.5v11M2 5l3.5 3L2 11zM14 5l-3.5 3L14 11z",
            Self::FlipDown => "M2.5 8h11M5 2l3 3.5L11 2zM5 14l3-3.5 3 3.5z",
            Self::Reverse => "M3 5.5h10L10.5 3M13 10.5H3L5.5 13",
            Self::Rewind => "M12.5 3.5L6 8l6.5 4.5zM3.5 3v10",
            Self::Loop => "M3 8V7a2.5 2.5 0 012.5-2.5H13l-2-2M13 8v1a2.5 2.5 0 01-2.5 2.5H3l2 2",
            Self::Keyframe => "M8 3.5L12.5 8 8 12.5 3.5 8z",
            Self::Speaker => "M2.5 6.5h2L8 3.5v9l-3.5-3h-2zM10.5 6a3 3 0 010 4M12.3 4.3a5.5 5.5 0 010 7.4",
            Self::Muted => "M2.5 6.5h2L8 3.5v9l-3.5-3h-2zM10.5 6.5l3 3M13.5 6.5l-3 3",
        };
        html! { <svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d={path} /></svg> }
    }
}

/// A button that shows only an icon. With no callback it is disabled.
pub fn icon_button(icon: Icon, label: impl Into<AttrValue>, onclick: impl Into<Option<Callback<MouseEvent>>>) -> Html {
    let (label, onclick) = (label.into(), onclick.into());
    html! {
        <button type="button" class="icon-button" aria-label={&label} title={&label} disabled={onclick.is_none()} {onclick}>
            { icon.html() }
        </button>
    }
}

/// An icon button that is on or off. Its tooltip adds `keys`.
pub fn toggle_button(
    icon: Icon,
    label: impl Into<AttrValue>,
    keys: &str,
    on: bool,
    onclick: Callback<MouseEvent>,
) -> Html {
    let label = label.into();
    let title = if keys.is_empty() { label.to_string() } else { format!("{label} ({keys})") };
    html! {
        <button type="button" class="icon-button" aria-label={label} {title} aria-pressed={on.to_string()} {onclick}>
            { icon.html() }
        </button>
    }
}
