//! OWL 2 documents to and from the model of `dl-syntax`.

mod iri;
mod write;

pub use iri::{iri_of_name, name_of_iri};
pub use write::{write_ofn, write_ofn_excerpt};
