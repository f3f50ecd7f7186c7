package org.dge.internal.engine.sets.search.state;

import java.util.Arrays;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.sets.filter.Rings;
import org.dge.internal.engine.sets.query.Arc;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.engine.threads.Task;
import org.dge.internal.sets.Bits;
import org.dge.internal.sets.BlockSets;
import org.dge.internal.sets.ScratchSets;
import org.jspecify.annotations.Nullable;

/**
 * One thread's assignments, and what they leave to the other vertices: dynamic graph editing in its
 * eager form.
 *
 * <p>Assigning a vertex narrows the domain of each unmatched neighbour at once. If it removes
 * nothing, that edge is deleted: the neighbour's failures will not blame the vertex. Slots in use
 * stay in the domains and are masked when read; each holder of one is an added edge.
 */
public final class PartialMatch {
  public static final int NONE = -1;

  private final QueryGraph query;
  private final Numbering numbering;
  private final BlockSets sets;
  private final ConditionalSets conditional;
  private final Meter meter;
  private final long[] used;
  private final int[] slotOf;
  private final int[] stack;
  private final int[] domain;
  private final int[] candidates;
  private final int[] openNeighbours;
  private int depth;
  private long edgesDeleted;
  private long edgesAdded;

  /** For a search that at once takes back an assignment that empties a domain. */
  private final boolean stopsEarly;

  private final int[] holder;

  /** For each arc that narrowed its target on this branch, the domain before. Otherwise zero. */
  private final int[] before;

  private final ScratchSets narrowed;
  private final ScratchSets valid;
  private @Nullable Propagator rings;

  public PartialMatch(Numbering numbering, boolean stopsEarly, Meter meter) {
    this.stopsEarly = stopsEarly;
    this.query = numbering.query();
    this.numbering = numbering;
    this.meter = meter;
    this.sets = new BlockSets(meter);
    this.conditional = new ConditionalSets(numbering, sets, meter);
    this.used = meter.longs(Bits.wordsFor(numbering.slotCount()));
    this.holder = meter.ints(numbering.slotCount());
    int size = query.size();
    this.slotOf = new int[size];
    this.stack = new int[size];
    this.candidates = new int[size];
    this.openNeighbours = new int[size];
    for (int vertex = 0; vertex < size; vertex++) {
      candidates[vertex] = conditional.candidates(vertex);
      openNeighbours[vertex] = query.arcs(vertex).length;
    }
    Arrays.fill(slotOf, NONE);
    this.domain = candidates.clone();
    this.before = new int[query.arcCount()];
    this.narrowed = new ScratchSets(sets, query.arcCount());
    this.valid = new ScratchSets(sets, size);
  }

  /** Must come before the first assignment. */
  public void propagateWith(Propagator propagator) {
    rings = propagator;
  }

  public QueryGraph query() {
    return query;
  }

  public int vertexCount() {
    return domain.length;
  }

  public BlockSets sets() {
    return sets;
  }

  public ConditionalSets conditionalSets() {
    return conditional;
  }

  public Meter meter() {
    return meter;
  }

  public void tick(int steps) {
    meter.tick(steps);
  }

  public @Nullable Rings rings() {
    return numbering.rings();
  }

  public int slotCount() {
    return numbering.slotCount();
  }

  public int familyCount() {
    return numbering.families.size();
  }

  public int familyOf(int vertex) {
    return numbering.familyOf[vertex];
  }

  public int nodeOf(int slot) {
    return numbering.nodeOf[slot];
  }

  public int slotOf(int vertex) {
    return slotOf[vertex];
  }

  /** The slots in use, as a plain bit set. Do not modify. */
  public long[] used() {
    return used;
  }

  public long usedIn(int block) {
    return used[block];
  }

  /** The number of matched vertices. */
  public int depth() {
    return depth;
  }

  /** The matched vertices, by order of assignment. */
  public int matchedAt(int position) {
    return stack[position];
  }

  public int candidates(int vertex) {
    return candidates[vertex];
  }

  public int domain(int vertex) {
    return domain[vertex];
  }

  /** For the {@link Propagator}, which must also restore it. */
  public void setDomain(int vertex, int set) {
    domain[vertex] = set;
  }

  /** For an unmatched vertex, how many of its neighbours are unmatched. */
  public int openNeighbours(int vertex) {
    return openNeighbours[vertex];
  }

  public long edgesDeleted() {
    return edgesDeleted;
  }

  public long edgesAdded() {
    return edgesAdded;
  }

  public boolean isMatched(int vertex) {
    return slotOf[vertex] != NONE;
  }

  public boolean isNarrowed(int vertex) {
    return domain[vertex] != candidates[vertex];
  }

  /** Returns a vertex that has no slot left, or {@link #NONE}. */
  public int assign(int vertex, int slot) {
    int emptied = replay(vertex, slot);
    return emptied == NONE && rings != null && openNeighbours[vertex] != 0
        ? rings.narrowFurther(vertex)
        : emptied;
  }

  /** Assigns with only the rules that all threads apply alike, so what held for one holds here. */
  public int replay(int vertex, int slot) {
    slotOf[vertex] = slot;
    stack[depth++] = vertex;
    holder[slot] = vertex;
    Bits.add(used, slot);
    if (openNeighbours[vertex] == 0) {
      return NONE;
    }
    int emptied = narrowNeighbours(vertex, slot);
    if (rings == null) {
      return emptied;
    }
    rings.mark(vertex);
    return emptied == NONE ? rings.narrowAlike(vertex) : emptied;
  }

  /** Takes back the latest assignment. */
  public void undo() {
    int vertex = stack[--depth];
    Bits.remove(used, slotOf[vertex]);
    slotOf[vertex] = NONE;
    if (openNeighbours[vertex] != 0) {
      if (rings != null) {
        rings.undo(vertex);
      }
      restoreNeighbours(vertex);
    }
  }

  public void undoAll() {
    while (depth > 0) {
      undo();
    }
  }

  /** The vertex's domain without the slots in use, in a set that its next call overwrites. */
  public int valid(int vertex) {
    int from = domain[vertex];
    int length = sets.length(from);
    int set = valid.withRoom(vertex, length);
    sets.difference(from, used, set);
    edgesAdded += sets.size(from) - sets.size(set);
    meter.tick(16 + length);
    return set;
  }

  /** As {@link #valid}, but of just these slots, which must ascend. */
  public int validFrom(int vertex, int[] slots) {
    int set = valid.withRoom(vertex, Math.min(slots.length, used.length));
    sets.fill(set, slots, slots.length);
    return set;
  }

  /** Adds the vertex's parents in the edited graph: all that cost it a candidate. */
  public void blame(int vertex, long[] culprits) {
    blameNarrowers(vertex, culprits);
    blameHolders(vertex, culprits);
  }

  public void blameNarrowers(int vertex, long[] culprits) {
    if (rings != null) {
      culprits[0] |= rings.culprits(vertex);
    }
    for (Arc arc : query.arcs(vertex)) {
      if (before[arc.reverseIndex()] != 0) {
        Bits.add(culprits, arc.to);
      }
    }
  }

  public void blameHolders(int vertex, long[] culprits) {
    int set = domain[vertex];
    for (int entry = BlockSets.first(set), end = sets.end(set); entry < end; entry++) {
      for (long held = sets.word(entry) & used[sets.block(entry)]; held != 0; held &= held - 1) {
        Bits.add(culprits, holder[sets.member(entry, held)]);
      }
    }
  }

  private int narrowNeighbours(int vertex, int slot) {
    int emptied = NONE;
    for (Arc arc : query.arcs(vertex)) {
      int neighbour = arc.to;
      if (slotOf[neighbour] == NONE) {
        openNeighbours[neighbour]--;
        if (emptied != NONE && stopsEarly) {
          continue;
        }
        int old = domain[neighbour];
        int set = conditional.along(arc, slot);
        if (isNarrowed(neighbour)) {
          set = intersect(arc, old, set);
        }
        if (sets.size(set) < sets.size(old)) {
          before[arc.index] = old;
          domain[neighbour] = set;
          emptied = sets.size(set) == 0 ? neighbour : emptied;
        } else {
          edgesDeleted++;
        }
      }
    }
    return emptied;
  }

  private int intersect(Arc arc, int a, int b) {
    int length = Math.min(sets.length(a), sets.length(b));
    int common = narrowed.withRoom(arc.index, length);
    sets.intersect(a, b, common);
    meter.tick(8 + length);
    return common;
  }

  private void restoreNeighbours(int vertex) {
    for (Arc arc : query.arcs(vertex)) {
      if (slotOf[arc.to] == NONE) {
        openNeighbours[arc.to]++;
        if (before[arc.index] != 0) {
          domain[arc.to] = before[arc.index];
          before[arc.index] = 0;
        }
      }
    }
  }

  /** Gives away the upper half of a frame's untried slots. */
  public Task split(int depth, int[] rest, int untried, long factor) {
    int[] prefix = new int[depth];
    int[] held = new int[depth];
    for (int i = 0; i < depth; i++) {
      prefix[i] = matchedAt(i);
      held[i] = slotOf(prefix[i]);
    }
    int half = (sets().size(untried) + 1) / 2;
    return new Task(prefix, held, rest, sets().takeHighest(untried, half), factor);
  }

  /** Replays a task's prefix, and returns its options as a set. */
  public int enter(Task task) {
    undoAll();
    for (int i = 0; i < task.prefix().length; i++) {
      replay(task.prefix()[i], task.slots()[i]);
    }
    return validFrom(task.rest()[0], task.options());
  }
}
