package org.dge.internal.query.step;

import java.util.ArrayList;
import java.util.List;
import org.dge.internal.query.code.Arithmetic;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.range.Cursor;
import org.jspecify.annotations.Nullable;

/** For each row, passes on the rows of some inner pipelines, or one of nulls if there are none. */
public final class Nested extends Step {
  private final List<Step> heads = new ArrayList<>();
  private @Nullable List<Cell> nulls;
  private long outerWeight;
  private boolean found;
  private boolean wanted;

  /** Ends the pipeline, and runs it after those that it has already. */
  public void add(Pipeline inner) {
    heads.add(
        inner.end(
            new Step() {
              @Override
              public boolean push(long weight) {
                found = true;
                wanted = Nested.this.next.push(Arithmetic.multiply(weight, outerWeight));
                return wanted;
              }

              @Override
              public Cursor.@Nullable Taker taker(Cursor cursor) {
                Cursor.Taker outer = Nested.this.next.taker(cursor);
                return outer == null
                    ? null
                    : (from, to, weight) -> {
                      found = true;
                      wanted = outer.take(from, to, Arithmetic.multiply(weight, outerWeight));
                      return wanted;
                    };
              }
            }));
  }

  public void makeOptional(List<Cell> cells) {
    nulls = cells;
  }

  @Override
  public boolean push(long weight) {
    outerWeight = weight;
    found = false;
    wanted = true;
    for (int branch = 0; branch < heads.size() && wanted; branch++) {
      heads.get(branch).push(1);
    }
    if (found || nulls == null) {
      return wanted;
    }
    for (int place = 0; place < nulls.size(); place++) {
      nulls.get(place).setNull();
    }
    return next.push(weight);
  }
}
