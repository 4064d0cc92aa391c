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
