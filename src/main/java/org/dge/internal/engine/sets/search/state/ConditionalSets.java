package org.dge.internal.engine.sets.search.state;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.sets.filter.Diagonals.Diagonal;
import org.dge.internal.engine.sets.filter.Partners;
import org.dge.internal.engine.sets.filter.Rings;
import org.dge.internal.engine.sets.query.Arc;
import org.dge.internal.engine.sets.query.PairTester;
import org.dge.internal.engine.sets.search.state.Numbering.Family;
import org.dge.internal.graph.Page;
import org.dge.internal.sets.BlockSets;
import org.dge.internal.sets.SparseBitSet;

/** The candidate sets and conditional candidate sets of one thread, each built on first use. */
public final class ConditionalSets {
  private static final int PAGE_SHIFT = 8;
  private static final int PAGE_SIZE = 1 << PAGE_SHIFT;

  private final Numbering numbering;
  private final BlockSets sets;
  private final Meter meter;
  private final PairTester tester;
  private final int[] base;
  private final int[][][] byArc;
  private final int[][][] byDiagonal;
  private final int[][][] byFamily;
  private int[] buffer = new int[64];

  ConditionalSets(Numbering numbering, BlockSets sets, Meter meter) {
    this.numbering = numbering;
    this.sets = sets;
    this.meter = meter;
    this.tester = new PairTester(numbering.query(), meter);
    this.base = new int[numbering.query().size()];
    for (int vertex = 0; vertex < base.length; vertex++) {
      base[vertex] = numbering.family(vertex).base();
    }
    this.byArc = new int[numbering.query().arcCount()][][];
    Rings rings = numbering.rings();
    this.byDiagonal = new int[rings == null ? 0 : rings.diagonals().count()][][];
    this.byFamily = new int[numbering.families.size()][][];
  }

  /** A new set of all the vertex's candidates. */
  int candidates(int vertex) {
    int size = numbering.candidates().size(vertex);
    int[] nodes = numbering.candidates().nodes(vertex);
    Family family = numbering.family(vertex);
    makeRoom(size);
    for (int i = 0; i < size; i++) {
      buffer[i] = family.slotOf(nodes[i]);
    }
    return sets.of(buffer, size);
  }

  /** The candidates of the arc's target that go with {@code slot} at its source. */
  public int along(Arc arc, int slot) {
    int key = slot - base[arc.from];
    int[][] table = byArc[arc.index];
    int[] page = table == null ? null : table[key >>> PAGE_SHIFT];
    int set = page == null ? 0 : page[key & (PAGE_SIZE - 1)];
    return set != 0 ? set : build(arc, slot, key);
  }

  /** The candidates of the diagonal's target that have enough in common with {@code slot}. */
  public int across(Diagonal diagonal, int slot) {
    int key = slot - base[diagonal.from()];
    int keys = numbering.family(diagonal.from()).nodes().size();
    int[] page = pageOf(byDiagonal, diagonal.index(), key, keys);
    if (page[key & (PAGE_SIZE - 1)] == 0) {
      page[key & (PAGE_SIZE - 1)] = buildAcross(diagonal, numbering.nodeOf[slot]);
    }
    return page[key & (PAGE_SIZE - 1)];
  }

  /** The slots of a family whose nodes have a relationship of a counted kind with the slot's. */
  int touching(int slot, int familyNumber, boolean[] counted) {
    int[] page = pageOf(byFamily, familyNumber, slot, numbering.slotCount());
    if (page[slot & (PAGE_SIZE - 1)] == 0) {
      page[slot & (PAGE_SIZE - 1)] =
          buildTouching(numbering.nodeOf[slot], numbering.families.get(familyNumber), counted);
    }
    return page[slot & (PAGE_SIZE - 1)];
  }

  private int build(Arc arc, int slot, int key) {
    int node = numbering.nodeOf[slot];
    Family family = numbering.family(arc.to);
    SparseBitSet targets = numbering.candidates().members(arc.to);
    Page page = numbering.query().graph().page(node);
    int end = page.end(node);
    makeRoom(end - page.start(node));
    int count = 0;
    int entry = tester.next(arc, page, node, page.start(node), end, targets);
    while (entry < end) {
      int neighbour = page.neighbour(entry);
      buffer[count++] = family.slotOf(neighbour);
      entry = tester.next(arc, page, node, page.skip(entry + 1, end, neighbour), end, targets);
    }
    int set = sets.of(buffer, count);
    int keys = numbering.family(arc.from).nodes().size();
    pageOf(byArc, arc.index, key, keys)[key & (PAGE_SIZE - 1)] = set;
    return set;
  }

  private int buildAcross(Diagonal diagonal, int node) {
    Partners partners = requireNonNull(numbering.rings()).partners();
    Family family = numbering.family(diagonal.to());
    SparseBitSet targets = numbering.candidates().members(diagonal.to());
    int end = partners.end(node);
    makeRoom(end - partners.start(node));
    int count = 0;
    for (int entry = partners.start(node); entry < end; entry++) {
      if (Partners.fits(partners.bond(entry), diagonal) && targets.contains(partners.node(entry))) {
        buffer[count++] = family.slotOf(partners.node(entry));
      }
    }
    Arrays.sort(buffer, 0, count);
    return sets.of(buffer, count);
  }

  private int buildTouching(int node, Family family, boolean[] counted) {
    Page page = numbering.query().graph().page(node);
    int end = page.end(node);
    makeRoom(end - page.start(node));
    int count = 0;
    for (int entry = page.start(node); entry < end; entry++) {
      int neighbour = page.neighbour(entry);
      if (counted[page.kind(entry)] && family.nodes().contains(neighbour)) {
        buffer[count++] = family.slotOf(neighbour);
        entry = page.skip(entry, end, neighbour) - 1;
      }
    }
    return sets.of(buffer, count);
  }

  private int[] pageOf(int[][][] tables, int index, int key, int keys) {
    if (tables[index] == null) {
      int pages = (keys + PAGE_SIZE - 1) >>> PAGE_SHIFT;
      meter.reserve((long) pages * Long.BYTES);
      tables[index] = new int[pages][];
    }
    int[][] table = tables[index];
    if (table[key >>> PAGE_SHIFT] == null) {
      table[key >>> PAGE_SHIFT] = meter.ints(Math.min(PAGE_SIZE, keys));
    }
    return table[key >>> PAGE_SHIFT];
  }

  private void makeRoom(int members) {
    meter.tick(8 + members);
    if (buffer.length < members) {
      meter.reserve((long) members * Integer.BYTES);
      buffer = Arrays.copyOf(buffer, Math.max(members, buffer.length * 2));
    }
  }
}
