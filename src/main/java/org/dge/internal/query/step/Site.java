package org.dge.internal.query.step;

import java.util.List;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;

/**
 * The place in a query where steps are being added.
 *
 * @param lines where each step says what it does
 */
public record Site(
    Pipeline pipeline, Compiler compiler, Choices choices, Lines lines, Scans scans) {
  /** Makes the step that binds a cell to each of some nodes. */
  public interface Scans {
    Step of(Pipeline pipeline, int[] nodes, Cell cell);
  }

  public static Scans wholeScans(Meter meter) {
    return (pipeline, nodes, cell) -> Step.scan(() -> nodes, cell, meter);
  }

  /** For a pipeline within this one, whose symbols stay its own. */
  public Site inner() {
    return new Site(new Pipeline(), compiler.fork(), choices, lines.indented(), scans);
  }

  public void filter(Expr condition) {
    for (Expr test : choices.careful() ? List.of(condition) : Exprs.conjuncts(condition)) {
      if (!test.equals(Exprs.TRUE)) {
        lines.add(() -> "Keep " + test);
        pipeline.add(new Keep(test, compiler, choices));
      }
    }
  }

  /** Code that is a constant or reads a cell, with the value that this has now. */
  public Code inCell(Code code) {
    if (code.cell() != null || code.facts().constant()) {
      return code;
    }
    Code stored = Code.stored(code.type(), code.facts(), compiler.data.graph);
    pipeline.add(Step.assign(code.into(stored.ownCell(), code.type())));
    return stored;
  }
}
