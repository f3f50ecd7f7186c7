package org.dge.internal.engine.sets.query;

import java.util.List;
import org.dge.internal.control.Meter;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Counts;

/** The ways to give a complete node mapping its relationships. For one thread. */
public final class RelationshipChoices {
  private final EdgeSolver solver;
  private final List<Cluster> clusters;

  /** {@code binding} holds the mapping, and receives each choice. */
  public RelationshipChoices(QueryGraph query, Binding binding, Meter meter) {
    this.solver = new EdgeSolver(query, binding, meter);
    this.clusters = Cluster.of(query);
  }

  /** Makes one choice, which the search has shown to exist. */
  public void chooseAny() {
    for (Cluster cluster : clusters) {
      solver.clear();
      require(cluster);
      solver.completeTheRest();
      solveFirst();
    }
  }

  /** Makes the first of all choices. */
  public void chooseFirst() {
    solver.clear();
    for (Cluster cluster : clusters) {
      require(cluster);
      solver.chooseTheRest();
    }
    solveFirst();
  }

  /** Moves on from {@link #chooseFirst}; returns false after the last choice. */
  public boolean chooseNext() {
    return solver.next();
  }

  /** The number of choices, or some number from {@code enough} up to it. See {@link Counts}. */
  public long count(long enough) {
    long product = 1;
    for (Cluster cluster : clusters) {
      solver.clear();
      require(cluster);
      solver.chooseTheRest();
      long choices = 0;
      for (boolean found = solver.first(); found; found = solver.next()) {
        if (Counts.reaches(Counts.times(product, ++choices), enough)) {
          break;
        }
      }
      product = Counts.times(product, choices);
    }
    return product;
  }

  private void require(Cluster cluster) {
    cluster.conditions().forEach(solver::require);
    cluster.bundles().forEach(solver::require);
  }

  private void solveFirst() {
    if (!solver.first()) {
      throw new IllegalStateException("A match has no relationships that satisfy the pattern");
    }
  }
}
