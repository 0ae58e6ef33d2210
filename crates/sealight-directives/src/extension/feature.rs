use sealight_core::{Directive, Rewriter};
use sealight_sdl::Fault;

pub(crate) struct Feature;

#[derive(serde::Deserialize)]
struct Args {
    name: String,
    when: String,
}

impl Directive for Feature {
    fn definition(&self) -> &str {
        r#""Keeps a part of the schema only while a feature is on, or only while it is off."
        directive @feature(
          "The feature's name in the `[features]` table of the settings."
          name: String!
          "The state in which the part exists."
          when: FeatureState! = ACTIVE
        ) repeatable on OBJECT | FIELD_DEFINITION | ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION

        enum FeatureState { ACTIVE INACTIVE }"#
    }

    fn rewrite(&self, site: &mut Rewriter<'_>) -> Result<(), Fault> {
        let (Args { name, when }, features) = (site.args()?, &site.settings().features);
        let short = sealight_db::naming::class_basename(&name);
        let is_on = features.get(&name).or_else(|| features.get(short)).ok_or_else(|| {
            let fault = Fault::new(format!("the settings have no feature `{name}`")).suggest(short, features.keys());
            fault.help(format!("set `{short}` to true or false under `[features]`"))
        })?;
        if *is_on != (when == "ACTIVE") {
            site.remove();
        }
        Ok(())
    }
}
