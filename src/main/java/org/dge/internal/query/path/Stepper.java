package org.dge.internal.query.path;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.data.Adjacency;
import org.dge.internal.query.range.Cursor;
import org.dge.internal.query.range.Seek;
import org.dge.internal.query.step.Access;
import org.dge.internal.query.step.Choices;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Symbol;
import org.jspecify.annotations.Nullable;

/** Finds the entries that one hop of a trail may take, given the way so far. */
final class Stepper {
  final Adjacency adjacency;

  int from;
  int to;

  private final Cursor cursor;
  private final @Nullable Seek seek;
  private final @Nullable LongSupplier test;
  private final Load[] loads;
  private final Meter meter;

  /** Fills a cell from the way so far, at a place that counts from its start or from its end. */
  private record Load(Cell cell, boolean ofNode, int place, boolean fromStart) {}

  /** {@code hop} counts in the order of the walk. */
  Stepper(Search search, int hop, boolean inFirstRound, Compiler outer, Choices choices) {
    Compiler compiler = outer.fork();
    Rounds rounds = search.rounds();
    int stride = search.link().hops().size();
    Rounds.Round now = inWalkOrder(search.forwards() ? rounds.later() : rounds.earlier(), search);
    Rounds.Round before =
        inWalkOrder(search.forwards() ? rounds.earlier() : rounds.later(), search);
    List<Expr> tests = new ArrayList<>();
    for (Rule rule : search.rules()) {
      Expr own =
          rule.kind() == Rule.Kind.EACH && !search.forwards()
              ? TrailRules.moved(rule.test(), rounds.later(), rounds.earlier())
              : rule.test();
      boolean applies =
          switch (rule.kind()) {
            case EACH -> true;
            case FIRST -> inFirstRound;
            case PAIR, SINCE_FIRST -> !inFirstRound;
            case PREFIX -> false;
          };
      if (applies && lastHopRead(own, now) == hop) {
        tests.add(own);
      }
    }
    List<Load> needed = new ArrayList<>();
    Set<Symbol> read = Exprs.reads(tests);
    read.removeAll(List.of(now.relationships().get(hop), now.nodes().get(hop + 1)));
    declare(now, -hop, false, read, compiler, needed);
    declare(before, -hop - stride, false, read, compiler, needed);
    declare(rounds.first(), 0, true, read, compiler, needed);
    Access access =
        Access.plan(
            new Access.Request(
                search.link().hopsFrom(search.forwards()).get(hop),
                now.relationships().get(hop),
                now.nodes().get(hop + 1),
                tests,
                true),
            lists -> lists,
            compiler,
            choices);
    this.cursor = access.cursor();
    this.adjacency = cursor.adjacency;
    this.seek = access.seek();
    this.test = access.tests().isEmpty() ? null : compiler.test(Exprs.and(access.tests()));
    this.loads = needed.toArray(Load[]::new);
    this.meter = compiler.meter;
  }

  /** Sets {@link #from} and {@link #to}, for a way of so many hops. */
  void open(int[] nodes, int[] relationships, int depth) {
    from = adjacency.offsets[nodes[depth]];
    to = adjacency.offsets[nodes[depth] + 1];
    if (seek != null && from < to) {
      load(nodes, relationships, depth);
      seek.narrow(from, to);
      from = seek.from;
      to = seek.to;
    }
    meter.tick(8 + Math.min(to - from, 1 << 20));
  }

  boolean accepts(int entry, int[] nodes, int[] relationships, int depth) {
    if (test == null) {
      return true;
    }
    load(nodes, relationships, depth);
    cursor.bind(entry);
    return test.getAsLong() == 1;
  }

  private void load(int[] nodes, int[] relationships, int depth) {
    for (Load load : loads) {
      load.cell.bits =
          (load.ofNode ? nodes : relationships)[load.place + (load.fromStart ? 0 : depth)];
    }
  }

  private static void declare(
      Rounds.Round round,
      int start,
      boolean fromStart,
      Set<Symbol> read,
      Compiler compiler,
      List<Load> loads) {
    for (boolean ofNode : List.of(true, false)) {
      List<Symbol> symbols = ofNode ? round.nodes() : round.relationships();
      for (int place = 0; place < symbols.size(); place++) {
        if (read.contains(symbols.get(place))) {
          Cell cell = compiler.declare(symbols.get(place), ofNode ? Type.NODE : Type.RELATIONSHIP);
          loads.add(new Load(cell, ofNode, start + place, fromStart));
        }
      }
    }
  }

  private static int lastHopRead(Expr test, Rounds.Round now) {
    Set<Symbol> read = Exprs.reads(test);
    int hop = now.relationships().size() - 1;
    while (hop > 0
        && !read.contains(now.relationships().get(hop))
        && !read.contains(now.nodes().get(hop + 1))) {
      hop--;
    }
    return hop;
  }

  private static Rounds.Round inWalkOrder(Rounds.Round round, Search search) {
    if (search.forwards()) {
      return round;
    }
    List<Symbol> nodes = new ArrayList<>(round.nodes());
    List<Symbol> relationships = new ArrayList<>(round.relationships());
    Collections.reverse(nodes);
    Collections.reverse(relationships);
    return new Rounds.Round(nodes, relationships);
  }
}
