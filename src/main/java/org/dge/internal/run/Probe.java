package org.dge.internal.run;

import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Phase;
import org.dge.internal.control.StepBudget;
import org.dge.internal.engine.walk.Frontier;
import org.dge.internal.graph.WholeGraph;
import org.dge.internal.resolve.Elements;
import org.dge.internal.store.load.Snapshots;
import org.dge.internal.store.load.Surroundings;
import org.jspecify.annotations.Nullable;

/**
 * Reads just the part of the store that a search from given elements comes to. It walks what it
 * has, reads what the walk lacked, and goes on until a walk lacks nothing. That walk has seen all
 * that it would on the whole graph, since whatever prunes by more than the entries that a walk has
 * asked for needs a {@link WholeGraph}.
 */
final class Probe implements Frontier {
  /** A walk may take so many steps for each record that could still be read. */
  private static final int STEPS_PER_RECORD = 256;

  private final Surroundings surroundings;
  private final boolean readsAllEntries;
  private final Meter meter;
  private final Int2ObjectOpenHashMap<BitSet> known = new Int2ObjectOpenHashMap<>();
  private final Int2ObjectLinkedOpenHashMap<BitSet> wanted = new Int2ObjectLinkedOpenHashMap<>();

  /**
   * {@code readsAllEntries} says that some constraint looks at relationships which no step crosses.
   */
  Probe(Surroundings surroundings, boolean readsAllEntries, Meter meter) {
    this.surroundings = surroundings;
    this.readsAllEntries = readsAllEntries;
    this.meter = meter;
  }

  /**
   * The parts that {@code planning} made of the last view, or null if a snapshot is needed after
   * all.
   */
  @Nullable List<Part> run(List<Elements> given, Function<Snapshots.View, List<Part>> planning) {
    for (Elements elements : given) {
      elements.nodes().forEach(surroundings::addNode);
      elements.relationships().forEach(surroundings::addRelationship);
    }
    while (surroundings.budget() >= 0) {
      List<Part> parts = planning.apply(surroundings.view());
      meter.guard().enterPhase(Phase.READING_VICINITY);
      Boolean walked =
          StepBudget.run(
              own -> parts.stream().allMatch(part -> part.explore(this, own)),
              STEPS_PER_RECORD * Math.min(1L << 40, Math.max(1, surroundings.budget())),
              () -> 0,
              meter);
      if (walked == null || !walked || wanted.isEmpty()) {
        return Boolean.TRUE.equals(walked) ? parts : null;
      }
      wanted.forEach(
          (node, kinds) -> {
            surroundings.expand(node, kinds);
            known.computeIfAbsent(node, unused -> new BitSet()).or(kinds);
          });
      wanted.clear();
    }
    return null;
  }

  @Override
  public boolean has(int node, BitSet kinds) {
    BitSet read = known.get(node);
    return kinds.stream().allMatch(kind -> read != null && read.get(kind));
  }

  @Override
  public boolean ask(int node, BitSet kinds) {
    if (has(node, kinds)) {
      return true;
    }
    meter.reserve(wanted.containsKey(node) ? 0 : 128);
    wanted.computeIfAbsent(node, unused -> new BitSet()).or(kinds);
    return false;
  }

  @Override
  public boolean mayEnter(int node) {
    return !readsAllEntries || ask(node, surroundings.kinds());
  }
}
