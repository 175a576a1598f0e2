//! The crate as its users see it: folders on disk in, a workspace out.

#![allow(clippy::unwrap_used)]

mod bad_input;
mod evaluation;
mod observations;
mod packages;
mod properties;
mod repository;
mod selection;
mod sources;
mod weaving;
mod xml_attributes;
