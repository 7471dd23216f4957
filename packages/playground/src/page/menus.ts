import { exampleOf } from "../address.ts";
import { type Example, examples } from "../examples.ts";
import { dialectTitles, isDialectName, type Program } from "../report.ts";
import { byId, element } from "./dom.ts";
import { moveOn } from "./memory.ts";

/** The menus of examples and of dialects. */
export class Menus {
  private readonly example = byId("example", HTMLSelectElement);
  private readonly dialect = byId("dialect", HTMLSelectElement);

  constructor(editor: { program: Program }) {
    const replaceWith = (program: Program): void => {
      moveOn(editor.program, program);
      editor.program = program;
    };
    const groups = new Map<string, HTMLElement>();
    for (const { name, title, dialect, group } of examples) {
      const label = `${dialectTitles[dialect]}: ${group.toLowerCase()}`;
      if (!groups.has(label)) groups.set(label, element("optgroup", { label }));
      groups.get(label)?.append(element("option", { value: name }, title));
    }
    this.example.append(
      element("option", { value: "", hidden: "", disabled: "" }, "Your own program"),
      ...groups.values(),
    );
    this.dialect.append(...Object.entries(dialectTitles).map(([value, title]) => element("option", { value }, title)));

    this.example.addEventListener("change", (): void => {
      replaceWith(examples.find(({ name }: Example) => name === this.example.value) ?? editor.program);
    });
    this.dialect.addEventListener("change", (): void => {
      const [dialect, { program }] = [this.dialect.value, editor];
      if (!isDialectName(dialect)) return;
      // An example gives way to one of the new dialect, but a text that someone typed stays.
      const first = exampleOf(program) && examples.find((example: Example) => example.dialect === dialect);
      replaceWith(first ?? { dialect, text: program.text });
    });
  }

  show(program: Program): void {
    this.example.value = exampleOf(program)?.name ?? "";
    this.dialect.value = program.dialect;
  }
}
