//! A document in each format.

mod commands;
mod dot;
mod html;
mod json;
mod layout;
mod listing;
mod markup;
mod phrases;
mod subject;
mod svg;
mod text;

use disputa_cert_format::internal::Shown;

pub use self::subject::Subject;
use super::request::Rendering;

pub fn render(subject: &Subject) -> String {
    let write = match subject.request.rendering {
        Rendering::Text => text::write,
        Rendering::Json => json::write,
        Rendering::Dot => dot::write,
        Rendering::Svg => svg::write,
        Rendering::Html => html::write,
    };
    Shown(|out| write(out, subject)).to_string()
}
