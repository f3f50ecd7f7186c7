package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.BitSet;
import java.util.function.Supplier;
import org.dge.internal.column.Order;
import org.dge.internal.column.Sheet;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.walk.step.Range;
import org.dge.internal.engine.walk.step.Sorting;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Kinds;
import org.dge.internal.graph.Page;
import org.dge.internal.sets.NodeTable;
import org.jspecify.annotations.Nullable;

/** Gathers a node's entries of some kinds as candidates, for one thread. */
public final class Hop {
  /**
   * A node that no sheet holds gets one of its own, once so many of its entries have been scanned.
   */
  private static final int SCANNED_BEFORE_SORTING = 4;

  private static final int FEW_ENTRIES = 48;

  public final boolean[] kinds;

  private final Graph graph;
  private final Meter meter;
  private final boolean mayLoop;
  private final @Nullable Order order;
  private final Supplier<Sheet.Sorter> sorter;
  private final Int2IntOpenHashMap scans = new Int2IntOpenHashMap(0);
  private final Int2ObjectOpenHashMap<Sheet> ownSheets = new Int2ObjectOpenHashMap<>(0);

  /** {@code sought} is the range whose order it seeks in, if any. */
  public Hop(BitSet kinds, @Nullable Range sought, WalkStack walk) {
    this.graph = walk.loaded.arguments.problem().graph();
    this.meter = walk.meter;
    this.kinds = Kinds.table(kinds, graph.traits().kindCount());
    this.mayLoop = graph.traits().loops();
    this.order = sought == null ? null : walk.loaded.order(Sorting.of(kinds, sought));
    this.sorter =
        () ->
            new Sheet.Sorter(
                new Order.Subject(requireNonNull(sought).onNode(), kinds),
                walk.loaded.arguments.column(sought.column()).column(),
                meter);
  }

  /** The sheet that holds the node, if the order has one. */
  public @Nullable Sheet sheet(int node, Page page) {
    return order == null ? null : order.sheet(node, page);
  }

  /** Adds the entries within an open window, with their keys. */
  public void gather(int from, Window window, States states) {
    Page page = graph.page(from);
    Sheet sheet = sheet(from, page);
    if (sheet == null && (order == null || (sheet = ownSheet(from, page)) == null)) {
      int first = states.top;
      gatherAll(from, states);
      window.sift(states, first, true);
      return;
    }
    int item = sheet.start(from);
    int end = sheet.end(from);
    int before = states.top;
    for (; item < end && sheet.key(item) == Double.NEGATIVE_INFINITY; item++) {
      add(sheet, item, states);
    }
    double high = window.high;
    item = sheet.seek(item, end, window.low);
    states.ensure(end - item);
    int top = states.top;
    for (; item < end && sheet.key(item) <= high; item++, top++) {
      states.keys[top] = sheet.key(item);
      states.nodes[top] = sheet.neighbour(item);
      states.relationships[top] = sheet.relationship(item);
    }
    states.top = top;
    meter.tick(8 + 2 * (states.top - before));
  }

  /** Adds all the entries, in the order of their neighbours. */
  public void gatherAll(int from, States states) {
    Page page = graph.page(from);
    int start = page.start(from);
    int end = page.end(from);
    states.ensure(end - start);
    int[] nodes = states.nodes;
    int[] relationships = states.relationships;
    int top = states.top;
    // Kinds come in no order, so each entry is written and then kept or not, without a branch.
    for (int entry = start; entry < end; entry++) {
      int neighbour = page.neighbour(entry);
      nodes[top] = neighbour;
      relationships[top] = page.relationship(entry);
      top +=
          (mayLoop
                  ? Kinds.fits(kinds, page.kind(entry), neighbour == from)
                  : kinds[page.kind(entry)])
              ? 1
              : 0;
    }
    states.top = top;
    meter.tick(4 + end - start);
  }

  /**
   * As {@link #gatherAll}, for the few neighbours that are in a table, but for one that is {@code
   * barred}.
   */
  void gatherAmong(int from, NodeTable among, int barred, States states) {
    Page page = graph.page(from);
    int start = page.start(from);
    int end = page.end(from);
    for (int entry = nextAmong(page, start, end, among, barred);
        entry < end;
        entry = nextAmong(page, entry + 1, end, among, barred)) {
      int neighbour = page.neighbour(entry);
      if (among.get(neighbour) != 0 && Kinds.fits(kinds, page.kind(entry), neighbour == from)) {
        states.ensure(1);
        states.add(neighbour, page.relationship(entry));
      }
    }
    meter.tick(4 + end - start);
  }

  /**
   * Adds the entries that lead to one node. It looks in that node's, since it stays the same for
   * long.
   */
  void gatherTo(int from, int to, States states) {
    Page page = graph.page(to);
    int end = page.end(to);
    for (int entry = page.seek(page.start(to), end, from);
        entry < end && page.neighbour(entry) == from;
        entry++) {
      if (servesBackwards(page.kind(entry), to, from)) {
        states.ensure(1);
        states.add(to, page.relationship(entry));
      }
      meter.tick(2);
    }
  }

  /** Whether an entry of {@code owner} that leads to {@code from} serves a step from there. */
  public boolean servesBackwards(char kind, int owner, int from) {
    return Kinds.fits(kinds, Kinds.reversed(kind), owner == from);
  }

  /** With no call and no write in it, this loop keeps all that it needs in registers. */
  public static int nextAmong(Page page, int from, int end, NodeTable among, int barred) {
    for (int entry = from; entry < end; entry++) {
      int neighbour = page.neighbour(entry);
      if (among.mayHave(neighbour) && neighbour != barred) {
        return entry;
      }
    }
    return end;
  }

  private static void add(Sheet sheet, int item, States states) {
    states.ensure(1);
    states.add(sheet.neighbour(item), sheet.relationship(item));
    states.keys[states.top - 1] = sheet.key(item);
  }

  private @Nullable Sheet ownSheet(int node, Page page) {
    if (page.end(node) - page.start(node) < FEW_ENTRIES) {
      return null;
    }
    int scanned = scans.addTo(node, 1);
    if (scanned == 0) {
      meter.reserve(32);
    } else if (scanned == SCANNED_BEFORE_SORTING) {
      ownSheets.put(node, sorter.get().sort(page, node, 1));
    }
    return scanned < SCANNED_BEFORE_SORTING ? null : ownSheets.get(node);
  }
}
