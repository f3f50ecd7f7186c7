package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dge.internal.column.Column;
import org.dge.internal.engine.walk.step.Place;
import org.dge.internal.engine.walk.step.Range;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Fold;
import org.dge.internal.problem.Touching;
import org.dge.internal.sets.NodeTable;
import org.jspecify.annotations.Nullable;

/** A {@link Step} as one thread takes it, with this call's constraints, columns and orders. */
@SuppressWarnings("NullAway.Init")
public // Walk.ready() fills it in before its first frame.
final class Stage {
  public final Step step;
  public final Step.Kind kind;
  public final boolean endsRepetition;

  /** Where it last stood in the stack. */
  int depth;

  boolean isReady;
  public @Nullable Stage next;
  @Nullable Stage exit;
  public @Nullable Spot from;
  public @Nullable Spot target;
  public Hop hop;
  public Window[] windows;

  /** The column of its states' keys, and whether those are of their nodes. */
  public @Nullable Column keyColumn;

  public boolean keyOnNode;

  /** The tests that do not read the candidate, and those that do. */
  public Test[] before;

  public Test[] after;
  Spot[] rivals;
  @Nullable Fold fold;
  @Nullable Test foldInputs;
  boolean singly;

  /** The seeds, if the hop must touch them. */
  @Nullable Touching seeds;

  /** The only nodes worth gathering for the active state, if a pruner knows them. */
  public @Nullable NodeTable among;

  /** Whether the newest candidates came from a seek, and so have their keys already. */
  public boolean gatheredKeys;

  Pruner.OfParents[] ofParents;
  Pruner.OfCandidates[] ofCandidates;
  Pruner.OfFrames[] ofFrames;
  Pruner.OfNodes[] ofNodes;
  Pruner.@Nullable Counter counter;

  /** A {@link Place} in this thread's stack. */
  public record Spot(Stage anchor, int offset) {}

  /** A constraint, with the frames that fill its slots of the binding. */
  public static final class Test {
    final Constraint constraint;
    private final Spot[] spots;
    private final int[][] arrays;
    private final boolean[] isNode;
    private final int[] slots;

    /** Which of these the candidate fills. */
    private final int[] own;

    Test(Step.Check check, Place candidate, WalkStack walk) {
      int count = check.reads().size();
      int[] filled = new int[count];
      int found = 0;
      this.constraint = walk.loaded.arguments.constraints().get(check.constraint());
      this.spots = new Spot[count];
      this.arrays = new int[count][];
      this.isNode = new boolean[count];
      this.slots = new int[count];
      for (int i = 0; i < count; i++) {
        spots[i] = walk.spot(check.reads().get(i).place());
        isNode[i] = check.reads().get(i).isNode();
        arrays[i] = walk.binding.slots(isNode[i]);
        slots[i] = walk.loaded.arguments.problem().layout().slot(check.elements().get(i));
        filled[found] = i;
        found += check.reads().get(i).place().equals(candidate) ? 1 : 0;
      }
      this.own = Arrays.copyOf(filled, found);
    }

    void load(WalkStack walk) {
      for (int i = 0; i < spots.length; i++) {
        Frame frame = walk.frame(spots[i]);
        arrays[i][slots[i]] = isNode[i] ? frame.node : frame.relationship;
      }
    }

    /**
     * Keeps the candidates from {@code first} on that pass. All else that it reads is loaded once.
     */
    void sift(WalkStack walk, int first) {
      if (walk.guide != null && constraint.isShard()) {
        return;
      }
      States states = walk.states;
      load(walk);
      int kept = first;
      for (int candidate = first, end = states.top; candidate < end; candidate++) {
        for (int i : own) {
          arrays[i][slots[i]] = (isNode[i] ? states.nodes : states.relationships)[candidate];
        }
        walk.meter.tick(8);
        if (constraint.holds(walk.binding)) {
          states.moveCandidate(candidate, kept++);
        }
      }
      states.top = kept;
    }

    /** A guided walk looks for matches of any shard. */
    boolean passes(WalkStack walk) {
      load(walk);
      return constraint.holds(walk.binding) || (walk.guide != null && constraint.isShard());
    }
  }

  Stage(Step step) {
    this.step = step;
    this.kind = step.kind();
    this.endsRepetition = step.endsRepetition();
  }

  void prepare(WalkStack walk) {
    isReady = true;
    Step.Move move = step.move();
    Step.Filter filter = step.filter();
    next = step.next() == Step.NONE ? null : walk.stages[step.next()];
    exit = endsRepetition ? walk.stages[requireNonNull(step.turn()).exit()] : null;
    from = move.from() == null ? null : walk.spot(move.from());
    target = move.target() == null ? null : walk.spot(move.target());
    hop = new Hop(move.kinds(), filter.seeks() ? filter.ranges().get(0) : null, walk);
    windows = new Window[filter.ranges().size()];
    Arrays.setAll(windows, i -> new Window(filter.ranges().get(i), walk));
    seeds = move.isSeeded() ? walk.loaded.arguments.touching() : null;
    chooseKey(walk);
    prepareTests(walk);
    singly = walk.loaded.plan.keeping().get(step.index()).singly();
    preparePruners(walk);
  }

  /** With no range of its own, it fetches the key that the next step's seek depends on. */
  private void chooseKey(WalkStack walk) {
    if (windows.length > 0) {
      keyColumn = windows[0].column;
      keyOnNode = windows[0].onNode;
    } else if (kind == Step.Kind.CROSS && next != null && next.step.filter().seeks()) {
      Range range = next.step.filter().ranges().get(0);
      keyColumn = range.onNode() ? null : walk.loaded.arguments.column(range.column()).column();
    }
  }

  private void prepareTests(WalkStack walk) {
    Step.Filter filter = step.filter();
    Place own = new Place(step.index(), 0);
    List<Test> early = new ArrayList<>();
    List<Test> late = new ArrayList<>();
    for (Step.Check check : filter.checks()) {
      Test test = new Test(check, own, walk);
      (test.own.length > 0 ? late : early).add(test);
    }
    before = early.toArray(new Test[0]);
    after = late.toArray(new Test[0]);
    rivals = new Spot[filter.rivals().size()];
    Arrays.setAll(rivals, i -> walk.spot(filter.rivals().get(i)));
    foldInputs = filter.carry() == null ? null : new Test(filter.carry(), own, walk);
    fold = foldInputs == null ? null : foldInputs.constraint.fold();
  }

  private void preparePruners(WalkStack walk) {
    List<Pruner> pruners = new ArrayList<>();
    if (walk.guide == null) {
      walk.loaded
          .plan
          .prunings()
          .get(step.index())
          .forEach(pruning -> pruners.add(pruning.pruner(this, walk)));
    }
    ofParents = those(pruners, Pruner.OfParents.class).toArray(new Pruner.OfParents[0]);
    ofCandidates = those(pruners, Pruner.OfCandidates.class).toArray(new Pruner.OfCandidates[0]);
    ofFrames = those(pruners, Pruner.OfFrames.class).toArray(new Pruner.OfFrames[0]);
    ofNodes = those(pruners, Pruner.OfNodes.class).toArray(new Pruner.OfNodes[0]);
    List<Pruner.Counter> counters = those(pruners, Pruner.Counter.class);
    counter = counters.isEmpty() ? null : counters.get(0);
  }

  private static <T> List<T> those(List<Pruner> pruners, Class<T> moment) {
    List<T> found = new ArrayList<>();
    for (Pruner pruner : pruners) {
      if (moment.isInstance(pruner)) {
        found.add(moment.cast(pruner));
      }
    }
    return found;
  }
}
