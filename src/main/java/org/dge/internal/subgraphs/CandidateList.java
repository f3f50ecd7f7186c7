package org.dge.internal.subgraphs;

import java.util.Arrays;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Binding;
import org.dge.internal.sets.SparseBitSet;
import org.jspecify.annotations.Nullable;

/**
 * The nodes that some twins may take beside the nodes of their placed neighbours, ascending. It is
 * the list of the neighbours before, narrowed by the latest.
 */
final class CandidateList {
  /** A list is looked up in a node's entries if those are so many times more. */
  private static final int SEEK_RATIO = 8;

  /** The depths that decide what it holds, as in {@link TwinSearch#bit}. */
  final long causes;

  /** The vertices that must each find a node of their own in it. */
  int takers;

  int[] nodes = {};
  int size;

  private final @Nullable CandidateList wider;
  private final @Nullable Link link;
  private final SparseBitSet allowed;
  private final boolean ascends;

  // It is the same as long as the neighbour's node and the wider list are.
  private int source = -1;
  private long version;
  private long widerVersion;

  /** All of a vertex's candidates. */
  CandidateList(int[] nodes, SparseBitSet allowed) {
    this.nodes = nodes;
    this.size = allowed.size();
    this.allowed = allowed;
    this.wider = null;
    this.link = null;
    this.ascends = false;
    this.causes = 0;
  }

  /** With {@code ascends}, the neighbour is a twin that must have the lower node. */
  CandidateList(CandidateList wider, Link link, long cause, boolean ascends) {
    this.wider = wider;
    this.link = link;
    this.allowed = wider.allowed;
    this.ascends = ascends;
    this.causes = wider.causes | cause;
  }

  /** The place of the first node above this one. */
  int after(int node) {
    int place = Arrays.binarySearch(nodes, 0, size, node);
    return place < 0 ? -place - 1 : place + 1;
  }

  /** Follows the neighbour's node in the binding, and returns whether each taker has room. */
  boolean narrow(Graph graph, Binding binding) {
    if (wider != null
        && link != null
        && (source != binding.nodes[link.from] || widerVersion != wider.version)) {
      source = binding.nodes[link.from];
      widerVersion = wider.version;
      version++;
      fill(wider, link, graph.page(source), binding);
    }
    return size >= takers;
  }

  private void fill(CandidateList among, Link by, Page page, Binding binding) {
    int end = page.end(source);
    int entry = ascends ? page.seek(page.start(source), end, source + 1) : page.start(source);
    int place = ascends ? among.after(source) : 0;
    int most = Math.min(end - entry, among.size - place);
    if (most > nodes.length) {
      binding.meter.reserve((2L * most - nodes.length) * Integer.BYTES);
      nodes = new int[2 * most];
    }
    size = 0;
    boolean seeks = (long) SEEK_RATIO * (among.size - place) < end - entry;
    binding.meter.tick(8 + (seeks && among.wider != null ? SEEK_RATIO * most : end - entry));
    while (entry < end && place < among.size) {
      int node = page.neighbour(entry);
      int wanted = among.wider == null ? node : among.nodes[place];
      if (wanted < node) {
        place++;
      } else if (wanted > node) {
        entry = seeks ? page.seek(entry, end, wanted) : entry + 1;
      } else if (by.kinds[page.kind(entry)]
          && node != source
          && (among.wider != null || allowed.contains(node))
          && by.takes(page, entry, binding)) {
        nodes[size++] = node;
        entry = page.skip(entry, end, node);
      } else {
        entry++;
      }
    }
  }
}
