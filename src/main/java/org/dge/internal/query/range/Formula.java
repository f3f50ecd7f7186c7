package org.dge.internal.query.range;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.dge.internal.query.code.Arithmetic;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Fn;
import org.jspecify.annotations.Nullable;

/**
 * An expression that is compiled with its parts, so that what an entry decides can be told from
 * what the row decides.
 *
 * @param cells those that it reads
 * @param function null if it is not taken apart
 */
public record Formula(Code code, Set<Cell> cells, @Nullable Fn function, List<Formula> operands) {

  private static final Set<Fn> TAKEN_APART =
      EnumSet.of(
          Fn.CASE, Fn.AND, Fn.OR, Fn.ADD, Fn.SUBTRACT, Fn.LESS, Fn.AT_MOST, Fn.EQUAL, Fn.UNEQUAL);

  /** With a depth of 1, its operands are not taken apart. */
  public static Formula of(Expr expr, Code code, int depth, Compiler compiler) {
    Set<Cell> cells = compiler.cells(List.of(expr));
    if (depth == 0
        || !(expr instanceof Expr.Call call)
        || !TAKEN_APART.contains(call.function())
        || cells.isEmpty()
        || Exprs.isCostly(expr)) {
      return whole(code, cells);
    }
    return new Formula(
        code,
        cells,
        call.function(),
        call.operands().stream()
            .map(part -> of(part, compiler.compile(part), depth - 1, compiler))
            .toList());
  }

  public static Formula whole(Code code, Set<Cell> cells) {
    return new Formula(code, cells, null, List.of());
  }

  public Formula operand(int place) {
    return operands.get(place);
  }

  /** Whether it can be computed for any of the cursor's entries, whatever the row. */
  public boolean isOfEntry(Cursor cursor) {
    return cursor.bindsAll(cells) && !code.facts().mayFail();
  }

  /** Whether its integers can be summed over any of the cursor's lists without an overflow. */
  public boolean sumsSafely(Cursor cursor) {
    return code.facts().magnitude() * cursor.adjacency.size() < Arithmetic.SAFE;
  }

  /** Of two operands, the one that an entry decides if the row decides the other, or else -1. */
  int ownSide(Cursor cursor) {
    for (int side = 0; operands.size() == 2 && side < 2; side++) {
      if (cursor.bindsAny(operand(side).cells)
          && operand(side).isOfEntry(cursor)
          && !cursor.bindsAny(operand(1 - side).cells)) {
        return side;
      }
    }
    return -1;
  }
}
