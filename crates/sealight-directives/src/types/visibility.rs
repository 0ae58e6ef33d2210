use sealight_core::{Directive, Rewriter};
use sealight_sdl::Fault;

pub(crate) enum Visibility {
    Show,
    Hide,
}

#[derive(serde::Deserialize)]
struct Args {
    env: Vec<String>,
}

impl Directive for Visibility {
    fn definition(&self) -> &str {
        match self {
            Self::Show => {
                r#""Keeps a part of the schema only in some environments."
                directive @show(
                  "The values of the `environment` setting under which it exists."
                  env: [String!]!
                ) repeatable on OBJECT | FIELD_DEFINITION | ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#
            }
            Self::Hide => {
                r#""Takes a part out of the schema in some environments."
                directive @hide(
                  "The values of the `environment` setting under which it does not exist."
                  env: [String!]!
                ) repeatable on OBJECT | FIELD_DEFINITION | ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#
            }
        }
    }

    fn rewrite(&self, site: &mut Rewriter<'_>) -> Result<(), Fault> {
        if site.args::<Args>()?.env.contains(&site.settings().environment) == matches!(self, Self::Hide) {
            site.remove();
        }
        Ok(())
    }
}
