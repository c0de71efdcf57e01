import ts from 'typescript';

const DRAWN_WHEN_EMPTY = ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike;

/**
 * An ESLint rule against `text && <Part />`. Preact draws an empty text, and when the part appears in its
 * place, gives it the element of its next sibling of that kind, even one that is being typed in.
 */
export const steadyPlacesRule = {
  create(context) {
    const services = context.sourceCode.parserServices;
    const check = (node) => {
      const type = services.getTypeAtLocation(node.left);
      const canBeEmpty = (one) => one.flags & DRAWN_WHEN_EMPTY && !one.value;
      if ((type.isUnion() ? type.types : [type]).some(canBeEmpty))
        context.report({ node: node.left, message: 'Test a boolean here: an empty text or a 0 is drawn.' });
    };
    return { 'LogicalExpression[operator="&&"][right.type=/^JSX(Element|Fragment)$/]': check };
  },
};
