use sealight_core::{Arguments, Directive, FieldBinder};
use sealight_sdl::Fault;

type Cost = dyn Fn(u64, &Arguments) -> u64 + Send + Sync;

/// What `@complexity(resolver:)` names.
pub struct ComplexityResolver(Box<Cost>);

impl ComplexityResolver {
    /// `cost` gets the complexity of the field's selection, and its arguments.
    pub fn new(cost: impl Fn(u64, &Arguments) -> u64 + Send + Sync + 'static) -> Self {
        Self(Box::new(cost))
    }
}

pub(crate) struct Complexity;

impl Directive for Complexity {
    fn definition(&self) -> &str {
        r#""Sets what a field costs towards `limits.complexity`: one, plus its selection as often as `first` says."
        directive @complexity(
          "A registered function that computes the cost instead."
          resolver: String
        ) on FIELD_DEFINITION"#
    }

    fn bind_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        set_cost(field, "resolver", None)
    }
}

/// By the function that the directive's `argument` names, or else by the size of a page. That is
/// `usual_size` where the client gives none.
pub(crate) fn set_cost(field: &mut FieldBinder<'_>, argument: &str, usual_size: Option<u64>) -> Result<(), Fault> {
    if let Some(name) = field.directive().text(argument) {
        let resolver = field.registry().require::<ComplexityResolver>("complexity function", name)?;
        field.cost(move |below, arguments| resolver.0(below, arguments));
    }
    // `@complexity` decides, wherever it stands among the field's directives.
    if field.directive().name != "complexity" && field.definition().directives.iter().any(|it| it.name == "complexity")
    {
        return Ok(());
    }
    let amount = field.settings().pagination.amount_argument.clone();
    field.cost(move |below, arguments| {
        let size = |name: &&str| arguments.get(name)?.as_value()?.as_i64();
        let count = ["first", "last", &amount]
            .iter()
            .find_map(size)
            .map_or(usual_size.unwrap_or(1), |count| count.max(0).unsigned_abs());
        below.saturating_mul(count).saturating_add(1)
    });
    Ok(())
}
