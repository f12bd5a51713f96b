//! Data values: the OWL 2 datatype map, its partition for one problem, and the reduction of data to roles.

mod as_roles;
mod calendar;
mod datatype;
mod kind;
mod space;
#[cfg(test)]
mod tests;
mod usage;
mod value;
mod xml;

pub use as_roles::data_as_roles;
pub use space::{Region, ValueSpace};
