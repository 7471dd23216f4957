// Texts that are nearly Lisp.
import fc from "fast-check";

const pieces = [
  ..."( ( ( ) ) ) ' ` , ,@ . \" | \\ ; # #' #( #\\ #| |# #+ #- #. #: #1= #1# #2A #C #x #* #? : :: a b x 1 1/0 1.5 nil or not".split(
    " ",
  ),
  ...[" ", " ", " ", "\n", "\r\n", "\r", "\f", "\b", "\ufeff", "\u00a0", "\ud800", "\u{1f600}"],
];

export const lispLikeText = fc.array(fc.constantFrom(...pieces), { maxLength: 14 }).map((parts) => parts.join(""));

/** A text in which a few tokens are dropped, doubled, swapped for others of the text, or replaced by stray syntax. */
export function mutationsOf(text: string) {
  const tokens = text.match(/[^\s()]+|[()]|\s+/g) ?? [];
  const index = fc.nat(tokens.length - 1);
  const atom = fc.constantFrom(
    ...tokens.filter((token) => !/^[\s()]/.test(token)),
    "()",
    "(())",
    "(a . b)",
    "#1=(a . #1#)",
    '"s"',
  );
  const edit = fc.tuple(index, fc.oneof(fc.constant(""), atom, atom, atom, fc.constantFrom(...pieces)));
  return fc.array(edit, { minLength: 1, maxLength: 6 }).map((edits) => {
    const changed = [...tokens];
    for (const [at, token] of edits)
      changed[at] = /[()]/.test(changed[at]) && token.length > 1 ? `${changed[at]} ${token} ` : ` ${token} `;
    return changed.join("");
  });
}
