package org.dge.internal.plan;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dge.internal.control.Phase;
import org.dge.internal.engine.sets.Search;
import org.dge.internal.engine.walk.Check;
import org.dge.internal.engine.walk.Layings;
import org.dge.internal.engine.walk.Starts;
import org.dge.internal.engine.walk.WalkPlan;
import org.dge.internal.engine.walk.Walker;
import org.dge.internal.expression.Conditions;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Counts;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Layout;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;

/**
 * One of a pattern's {@link Variants} on one graph: its engine, and what its matches must pass
 * afterwards.
 */
public final class Variant {
  private static final int MOST_WALKED_VERTICES = 64;
  private static final int MOST_WALKED_ON_A_PAIR = 3;

  /** The filter takes at least this many steps for each relationship. */
  private static final int FILTER_STEPS = 16;

  /** And so many for each edge whose ends any node fits. Longer walks are too hard to estimate. */
  private static final int FILTER_STEPS_PER_EDGE = 48;

  private static final int MOST_PRICED_EDGES = 4;

  /**
   * Told to the planner of a grouped variable, so that it comes early and a full group ends much
   * work.
   */
  private static final double GROUPED_SHARE = 1e-6;

  private final Pattern pattern;
  private final Layout layout;
  private final Setting setting;
  private final Conditions conditions;
  private final Resolver resolver;
  private final Distinctness distinctness;
  private final List<Variant> rivals;
  private final @Nullable Engine engine;
  private @Nullable WalkPlan walk;
  private @Nullable Layings layings;

  /**
   * {@code earlier} has the variants before it that can have a match of the same shape, or is null
   * if no variant can.
   */
  Variant(Pattern pattern, Setting setting, @Nullable List<Variant> earlier) {
    this.pattern = pattern;
    this.layout = pattern.layout();
    this.setting = setting;
    setting.enterPhase(Phase.COMPILING);
    this.conditions = setting.conditions(pattern);
    this.resolver = new Resolver(pattern, setting, conditions);
    this.distinctness = Distinctness.of(resolver, earlier == null);
    this.rivals =
        earlier == null ? List.of() : earlier.stream().filter(Variant::isSatisfiable).toList();
    if (isSatisfiable() && distinctness.left() == Distinctness.Left.SHAPES) {
      walk().prepare();
    }
    this.engine =
        !isSatisfiable()
            ? null
            : prefersWalk()
                ? new WalkEngine(resolver, walk())
                : new SetEngine(resolver, distinctness.orderings());
  }

  public Pattern pattern() {
    return pattern;
  }

  /**
   * False if a condition that reads no variable, or the bounds of a length, rule out every match.
   */
  public boolean isSatisfiable() {
    return conditions.isSatisfiable()
        && pattern.repeats().stream().allMatch(repeat -> repeat.min() <= repeat.max());
  }

  public long candidates(int vertex) {
    return engine == null ? 0 : engine.candidates(vertex);
  }

  /** A vertex that has no candidate, or -1. */
  public int exhaustedVertex() {
    return engine == null ? -1 : engine.exhaustedVertex();
  }

  /** Each condition's text, and where it runs. */
  public List<Map<String, Object>> describeConditions() {
    return conditions.describe(engine == null ? Set.of() : engine.sought());
  }

  /** The value of an output in a match. */
  public Function<Binding, AnyValue> output(Expr value) {
    return conditions.output(value);
  }

  Resolver resolver() {
    return resolver;
  }

  Layout layout() {
    return layout;
  }

  Layings layings() {
    if (layings == null) {
      Map<Element, Layings.Type> types = new HashMap<>();
      layings =
          new Layings(
              walk(),
              element ->
                  types.computeIfAbsent(
                      element,
                      unused -> {
                        Pattern.Relationship link = pattern.relationship(element);
                        return new Layings.Type(link.types().toCypher(), link.directed());
                      }),
              conditions.lateReadRelationships() ? Walker.Rows.EVERY_CHOICE : Walker.Rows.ONE,
              setting.meter());
    }
    return layings;
  }

  void prepare() {
    setting.properties().seal(false);
    if (engine != null) {
      engine.prepare();
    }
    conditions.validate();
  }

  /** After {@link Plan#prepare}. Each match must go through {@link #verify} before it is used. */
  public Cursor open(boolean needsRelationships) {
    if (engine == null) {
      return Cursor.EMPTY;
    }
    boolean triesChoices =
        conditions.lateReadRelationships()
            && setting.graph().traits().parallel()
            && !setting.hasRowPerChoice();
    Cursor found =
        engine.open(
            triesChoices
                ? Walker.Rows.EVERY_CHOICE_TOGETHER
                : setting.hasRowPerChoice() ? Walker.Rows.EVERY_CHOICE : Walker.Rows.ONE,
            needsRelationships || conditions.lateReadRelationships(),
            triesChoices ? 1 : setting.threads());
    return needsSieves()
        ? new Sifted(found, sieves(triesChoices), conditions.areLate(), setting.meter())
        : found;
  }

  /** Throws if a condition fails with an error on this match. */
  public void verify(Binding match) {
    conditions.verify(match);
  }

  /** After {@link #prepare}. */
  Search.Tally visit(long limit) {
    if (engine == null || needsSieves()) {
      return countRows(limit);
    }
    Search.Tally tally = engine.visit(limit);
    raiseErrors(tally.count(), limit);
    return tally;
  }

  long count(long limit) {
    if (engine == null || needsSieves()) {
      prepare();
      return countRows(limit).count();
    }
    setting.properties().seal(false);
    long count = engine.count(limit);
    conditions.validate();
    raiseErrors(count, limit);
    return count;
  }

  void countBy(Groups groups) {
    setting.properties().seal(false);
    if (engine != null && !needsSieves() && engine.countBy(groups)) {
      conditions.validate();
      raiseErrors(1, Counts.OVERFLOW);
      return;
    }
    prepare();
    try (Cursor cursor = open(false)) {
      for (Binding match = cursor.next(); match != null; match = cursor.next()) {
        int[] nodes = match.nodes;
        verify(match);
        groups.add(resolver.grouped(), vertex -> nodes[vertex], 1);
      }
    }
  }

  /** Only making the rows shows whether an error was on a match. */
  private void raiseErrors(long count, long limit) {
    if (count != 0 && conditions.sawError()) {
      prepare();
      countRows(limit);
    }
  }

  private Search.Tally countRows(long limit) {
    try (Cursor cursor = open(false)) {
      long count = 0;
      for (Binding match;
          !Counts.reaches(count, limit) && (match = cursor.next()) != null;
          count++) {
        verify(match);
        setting.meter().tick(8);
      }
      return new Search.Tally(count, cursor.statistics());
    }
  }

  boolean needsSieves() {
    return conditions.areLate() || distinctness.left() != Distinctness.Left.NOTHING;
  }

  private List<Sieve> sieves(boolean triesChoices) {
    List<Sieve> sieves = new ArrayList<>();
    if (distinctness.left() == Distinctness.Left.SYMMETRIES_OF_EXPANSIONS) {
      sieves.add(Sieve.of(new ExpansionOrder(resolver)));
    }
    sieves.add(conditions::testLate);
    if (triesChoices) {
      int[][] last = {{}};
      sieves.add(
          Sieve.of(
              match -> {
                int[] before = last[0];
                last[0] = layout.mapping(match);
                return !Arrays.equals(before, last[0]);
              }));
    }
    if (distinctness.left() == Distinctness.Left.SHAPES) {
      sieves.add(new ShapeSieve(Stream.concat(rivals.stream(), Stream.of(this)).toList()));
    }
    return sieves;
  }

  private WalkPlan walk() {
    if (walk == null) {
      List<Check> checks = distinctness.checks(setting);
      if (capsGroups()) {
        checks.add(
            Check.of(
                Arrays.stream(resolver.grouped()).mapToObj(Element::node).toList(),
                GROUPED_SHARE,
                binding -> true));
      }
      walk = resolver.walk(checks);
    }
    return walk;
  }

  private boolean capsGroups() {
    return resolver.grouped().length > 0
        && setting.options().limit() != Counts.OVERFLOW
        && !needsSieves();
  }

  /** Sets of candidates win where the structure prunes, and the walk where the conditions do. */
  private boolean prefersWalk() {
    if (!pattern.repeats().isEmpty()) {
      return true;
    }
    if (setting.options().namesMethod()
        || layout.nodes() > MOST_WALKED_VERTICES
        || mostOnAPair() > MOST_WALKED_ON_A_PAIR) {
      return false;
    }
    int tied = conditions.tiedVertices();
    if (2 * tied >= layout.nodes()
        || (capsGroups() && (resolver.grouped().length > 1 || setting.hasRowPerChoice()))) {
      return true;
    }
    return (tied > 0 || (conditions.readRelationships() && !conditions.delegateValues()))
        && walk().cost() < filterSteps() * (double) setting.graph().traits().relationships();
  }

  /** For each relationship of the graph. */
  private double filterSteps() {
    Starts starts = walk().starts();
    double shares =
        pattern.relationships().stream()
                .mapToLong(link -> Math.min(starts.size(link.start()), starts.size(link.end())))
                .sum()
            / Math.max(1.0, setting.graph().nodeRange());
    return Math.max(FILTER_STEPS, FILTER_STEPS_PER_EDGE * Math.min(shares, MOST_PRICED_EDGES));
  }

  private int mostOnAPair() {
    Int2IntOpenHashMap counts = new Int2IntOpenHashMap();
    int most = 0;
    for (Pattern.Relationship link : pattern.relationships()) {
      most =
          Math.max(
              most,
              1
                  + counts.addTo(
                      Math.min(link.start(), link.end()) * layout.nodes()
                          + Math.max(link.start(), link.end()),
                      1));
    }
    return most;
  }
}
