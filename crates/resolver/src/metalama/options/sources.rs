//! The four sources of a declaration's own options: attributes, fabrics, aspects' calls, and
//! aspects that are providers.

use aspectlint_evaluator::{Evaluator, Unknown, Value, code_model};
use aspectlint_indexer::{AssemblyId, AssemblyOrigin, DeclId, Location};

use super::{Origin, RefusedSetting, Setting, Source};
use crate::metalama::eligibility::ALL;
use crate::metalama::host::Weave;
use crate::metalama::request::Request;

impl Weave<'_> {
    /// Takes the attributes that provide options and are not aspects.
    pub(in crate::metalama) fn read_option_attributes(&self, evaluator: &mut Evaluator<'_>) {
        let graph = self.graph;
        let is_wanted =
            |class| self.is_provider(class) && self.shared.classes.weaver(class).is_none();
        for attribute in graph.attributes_by_class(self.project, is_wanted) {
            if let Some(class) = graph.attribute_class(attribute) {
                let (location, on) =
                    (graph.attribute_location(attribute), graph.attribute_owner(attribute));
                let provider = evaluator.isolated(|it| it.construct_attribute(attribute)).0;
                self.provide(
                    evaluator,
                    &provider,
                    class,
                    Origin { source: Source::Attribute, location, on },
                    None,
                );
            }
        }
    }

    /// To be called for each primary instance, before its `BuildAspect`.
    pub(in crate::metalama) fn take_aspect_options(
        &self,
        evaluator: &mut Evaluator<'_>,
        primary: &Request,
    ) {
        if self.is_provider(primary.class()) {
            let origin = Origin {
                source: Source::Provider,
                location: primary.aspect.instance.origin,
                on: primary.target,
            };
            let provider = primary.aspect.object(evaluator);
            self.provide(
                evaluator,
                &provider,
                primary.class(),
                origin,
                primary.doubt.map(Into::into),
            );
        }
    }

    /// Puts an options object on a declaration. `author` is the assembly of the code that made it.
    pub(in crate::metalama) fn set_options(
        &self,
        evaluator: &mut Evaluator<'_>,
        origin: Origin,
        author: AssemblyId,
        value: Value,
        doubt: Option<Unknown>,
    ) {
        let graph = self.graph;
        let Some(class) = value.as_object().map(|it| it.class) else {
            // It could be of any class that its author knows. Compiled code is given the whole catalog.
            let Some(why) = value.as_unknown() else { return };
            let is_compiled = matches!(graph[author].origin, AssemblyOrigin::Compiled(_));
            let classes = self.shared.outcomes.registry.visible(graph, author).into_iter();
            for class in classes
                .filter(|it| !is_compiled || graph[it.assembly].origin != AssemblyOrigin::Catalog)
            {
                self.options.add(
                    graph.full_name(class),
                    Setting { origin, value: why.into(), doubt: Some(why) },
                );
            }
            return;
        };
        // The engine does not ask whether an aspect's own options are eligible.
        if origin.source != Source::Provider && doubt.is_none() {
            let judgement = self.judge(evaluator, class, origin.on);
            if judgement.allows(ALL) == Ok(false) {
                let refusal = judgement.refusal.or(Some(crate::metalama::Refusal::Kind));
                return self.options.refuse(RefusedSetting { class, origin, refusal });
            }
        }
        self.options.add(graph.full_name(class), Setting { origin, value, doubt });
    }

    /// Notes a call of `SetOptions` for a declaration that its fabric or aspect is not around.
    pub(in crate::metalama) fn refuse_stray_options(&self, origin: Origin, value: &Value) {
        if let Some(object) = value.as_object() {
            self.options.refuse(RefusedSetting { class: object.class, origin, refusal: None });
        }
    }

    fn is_provider(&self, class: DeclId) -> bool {
        self.shared.outcomes.registry.providers.contains(&class)
    }

    fn provide(
        &self,
        evaluator: &mut Evaluator<'_>,
        provider: &Value,
        class: DeclId,
        origin: Origin,
        doubt: Option<Unknown>,
    ) {
        let context = Value::record([("TargetDeclaration", code_model::declaration(origin.on))]);
        let (items, _) = evaluator.isolated(|it| {
            it.blame(origin.location);
            let all = it.call(provider, "GetOptions", vec![context]);
            it.items(&all)
        });
        for item in items {
            self.set_options(evaluator, origin, class.assembly, item.value, doubt.or(item.doubt));
        }
    }
}

impl Origin {
    /// For a call of `SetOptions`.
    pub(in crate::metalama) fn of_call(via: crate::Via, location: Location, on: DeclId) -> Self {
        Self {
            source: if via == crate::Via::Fabric { Source::Fabric } else { Source::Aspect },
            location,
            on,
        }
    }
}
