import type { Section } from "../support/section.ts";
import { classDefinition } from "./class-definition.ts";
import { classNames } from "./class-names.ts";
import { classMacros } from "./defclass.ts";
import { methodMacros } from "./defmethod.ts";
import { dependents } from "./dependents.ts";
import { finalization } from "./finalization.ts";
import { genericDefinition } from "./generic-definition.ts";
import { initialization } from "./initialization.ts";
import { introspection } from "./introspection.ts";
import { invocation } from "./invocation.ts";
import { loadForms } from "./load-forms.ts";
import { instanceCreation } from "./make-instance.ts";
import { methodCombinations } from "./method-combinations.ts";
import { methodDefinition } from "./method-definition.ts";
import { methodFunctions } from "./method-functions.ts";
import { methodGroups } from "./method-groups.ts";
import { methodLambdas } from "./method-lambdas.ts";
import { slotDefinitions } from "./slot-definitions.ts";
import { slotFunctions } from "./slot-functions.ts";
import { slotSites } from "./slot-sites.ts";
import { specializers } from "./specializers.ts";
import { standardClasses } from "./standard-classes.ts";

export const objectsChapter: readonly Section[] = [
  standardClasses,
  classDefinition,
  classMacros,
  initialization,
  instanceCreation,
  slotFunctions,
  slotSites,
  genericDefinition,
  methodMacros,
  methodFunctions,
  methodCombinations,
  methodGroups,
  loadForms,
  classNames,
  dependents,
  finalization,
  invocation,
  methodDefinition,
  methodLambdas,
  slotDefinitions,
  specializers,
  introspection,
];
