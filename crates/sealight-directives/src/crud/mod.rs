//! `@crud`: the queries and mutations of OpenCRUD, from one type.
//!
//! `describe` reads the types against the catalog, and `generate` writes the definitions. Those carry the small
//! directives in `run`, which answer requests with the parts that all other directives read and write with.

mod describe;
mod generate;
mod marks;
mod run;

use sealight_core::{Directive, Rewriter, Settings};
use sealight_sdl::{Document, Fault};

pub(crate) use self::{
    marks::Mark,
    run::{CrudField, CrudGuard, CrudQuery, CrudWrite},
};
use crate::uses::find;

pub(crate) struct Crud;

impl Directive for Crud {
    fn definition(&self) -> &str {
        r#""Generates the queries, filters, mutations and nested writes of OpenCRUD for a type."
        directive @crud(
          "What clients can do with the type, also through the relations of other types."
          only: [CrudOperation!]! = [READ, CREATE, UPDATE, DELETE]
          "The name of the query that lists the rows, if it is not the plural of the type's name."
          plural: String
        ) on OBJECT

        enum CrudOperation { READ CREATE UPDATE DELETE }"#
    }

    fn prepare(&self, document: &mut Document, _: &Settings) {
        describe::carried::set_aside(document);
    }

    /// What one type gets depends on its neighbours, so the first use does the work of all.
    fn rewrite(&self, site: &mut Rewriter<'_>) -> Result<(), Fault> {
        let subjects = describe::subjects(site);
        generate::all(site, &subjects);
        Ok(())
    }

    fn finish(&self, document: &mut Document, _: &Settings) {
        describe::carried::drop_remaining(document);
        generate::add_page_info(document);
    }
}
