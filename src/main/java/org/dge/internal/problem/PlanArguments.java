package org.dge.internal.problem;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import org.dge.internal.column.SortableColumn;
import org.jspecify.annotations.Nullable;

/**
 * What a plan refers to by number, as this call has it: the constraints, their inequalities, and
 * the columns of those. A plan holds none of these, so it can serve another call.
 */
public final class PlanArguments {
  /** In place of an inequality's number, for {@code low <= high}. */
  public static final int ORDER = -1;

  private final Problem problem;
  private final List<Constraint> constraints;
  private final int own;
  private final @Nullable Touching touching;
  private final List<Inequality> inequalities = new ArrayList<>();
  private final IntArrayList owners = new IntArrayList();
  private final List<SortableColumn> columns = new ArrayList<>();

  /**
   * It sees the columns that have been loaded by now. Without {@code bounded} it has no inequality.
   */
  public PlanArguments(Problem problem, boolean bounded) {
    this.problem = problem;
    this.constraints = problem.constraints();
    this.own = constraints.size();
    this.touching = problem.find(Touching.class);
    for (int place = 0; touching != null && place < touching.places().size(); place++) {
      constraints.add(touching.at(touching.places().get(place), false));
      constraints.add(touching.at(touching.places().get(place), true));
    }
    for (int owner = 0; bounded && owner < constraints.size(); owner++) {
      for (Inequality inequality : constraints.get(owner).bounds()) {
        inequalities.add(inequality);
        owners.add(owner);
        add(inequality.low());
        add(inequality.high());
      }
    }
  }

  public Problem problem() {
    return problem;
  }

  /** The problem's own, and then two for each place that can touch. */
  public List<Constraint> constraints() {
    return constraints;
  }

  public List<Constraint> ownConstraints() {
    return constraints.subList(0, own);
  }

  public @Nullable Touching touching() {
    return touching;
  }

  /** The number of the constraint that a place touches, or else that it does not. */
  public int atPlace(int place, boolean touches) {
    return own + 2 * place + (touches ? 1 : 0);
  }

  public List<Inequality> inequalities() {
    return inequalities;
  }

  /** The constraint that an inequality comes from. */
  public int owner(int inequality) {
    return owners.getInt(inequality);
  }

  public SortableColumn column(int number) {
    return columns.get(number);
  }

  public int numberOf(SortableColumn column) {
    return columns.indexOf(column);
  }

  /**
   * What follows from inequalities that each begin where the one before ends, or null if nothing
   * does.
   */
  public @Nullable Slope slope(List<Integer> chain) {
    Slope slope = null;
    for (int number : chain) {
      Slope next = number == ORDER ? Slope.ORDER : inequalities.get(number).slope();
      slope = slope == null ? next : slope.then(next);
      if (slope == null) {
        return null;
      }
    }
    return slope;
  }

  private void add(Inequality.@Nullable Key key) {
    if (key != null && !columns.contains(key.column())) {
      columns.add(key.column());
    }
  }
}
