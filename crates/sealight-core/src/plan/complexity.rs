//! What an operation costs, judged before it runs.

use foldhash::HashMap;

use super::{EntryKind, ObjectPlan, Operation};
use crate::{Error, Result, schema::Schema};

impl Operation {
    pub(crate) fn check_complexity(&self, schema: &Schema) -> Result<()> {
        let Some(most) = schema.settings.limits.complexity else { return Ok(()) };
        match self.cost(schema, &self.root, &mut HashMap::default()) {
            cost if cost > most => {
                Err(Error::over_limit(format!("The operation costs {cost}, and the limit is {most}.")))
            }
            _ => Ok(()),
        }
    }

    /// Plans are shared between places, so each is summed up once. An object costs what its dearest type does.
    fn cost(&self, schema: &Schema, plan: &ObjectPlan, known: &mut HashMap<usize, u64>) -> u64 {
        let address = std::ptr::from_ref(plan).addr();
        if let Some(cost) = known.get(&address) {
            return *cost;
        }
        let mut sum = 0_u64;
        for entry in &plan.entries {
            let EntryKind::Field(plan) = &entry.kind else { continue };
            let below = plan.branches.iter().map(|branch| self.cost(schema, branch, known)).max().unwrap_or(0);
            // A field whose arguments do not fit will not run.
            let arguments =
                || schema.inputs.coerce_arguments(plan.field.arguments.clone(), &plan.arguments, &self.variables);
            sum = sum.saturating_add(match &plan.field.cost {
                Some(cost) => arguments().map_or(1, |arguments| cost(below, &arguments)),
                None => below.saturating_add(1),
            });
        }
        *known.entry(address).or_insert(sum)
    }
}
