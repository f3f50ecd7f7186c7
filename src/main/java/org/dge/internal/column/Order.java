package org.dge.internal.column;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.BitSet;
import org.dge.internal.control.Crew;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;
import org.jspecify.annotations.Nullable;

/**
 * Each node's entries of some kinds, sorted by a column's keys: those of the relationships, or of
 * the neighbours (after Mhedhbi et al., "A+ Indexes", ICDE 2021). Strays come first, and entries
 * with no value are absent.
 *
 * <p>It has a sheet for each page of the graph. A node with a patch is scanned, and so is a page
 * that has been folded since, until sorting it again pays.
 */
public final class Order {
  /** What an order is of. */
  public record Subject(boolean byNeighbour, BitSet kinds) {}

  private final Subject subject;
  private final @Nullable Sheet[] sheets;
  private final long bytes;

  private Order(Subject subject, @Nullable Sheet[] sheets) {
    this.subject = subject;
    this.sheets = sheets;
    long total = (long) sheets.length * Long.BYTES;
    for (Sheet sheet : sheets) {
      total += sheet == null ? 0 : sheet.bytes();
    }
    this.bytes = total;
  }

  /** An order with no sheet yet. */
  public static Order empty(Subject subject) {
    return new Order(subject, new Sheet[0]);
  }

  /** The sheet that holds the node as this page has it, or null. */
  public @Nullable Sheet sheet(int node, Page page) {
    int index = node >>> Page.SHIFT;
    Sheet sheet = index < sheets.length ? sheets[index] : null;
    return sheet != null && sheet.isOf(page) ? sheet : null;
  }

  /** The entries of the graph's pages that have no sheet. */
  public long unsorted(Graph graph) {
    long entries = 0;
    for (int first = 0; first < graph.nodeRange(); first += Page.SIZE) {
      Page page = graph.wholePage(first);
      entries += sheet(first, page) == null ? page.entryCount() + 1 : 0;
    }
    return entries;
  }

  /** This order with sheets for more pages, until they have so many entries or none is left. */
  public Order extended(Graph graph, Column column, long entries, Meter meter) {
    @Nullable Sheet[] all = new Sheet[(graph.nodeRange() + Page.MASK) >>> Page.SHIFT];
    IntArrayList lacking = new IntArrayList();
    long chosen = 0;
    for (int index = 0; index < all.length; index++) {
      Page page = graph.wholePage(index << Page.SHIFT);
      all[index] = sheet(index << Page.SHIFT, page);
      if (all[index] == null && chosen < entries) {
        lacking.add(index);
        chosen += page.entryCount();
      }
    }
    Crew.share(
        lacking.size(),
        meter.threadsFor(16 * chosen),
        meter,
        (pieces, own) -> {
          Sheet.Sorter sorter = new Sheet.Sorter(subject, column, own);
          for (int piece = pieces.getAsInt(); piece >= 0; piece = pieces.getAsInt()) {
            int first = lacking.getInt(piece) << Page.SHIFT;
            Page page = graph.wholePage(first);
            all[lacking.getInt(piece)] = sorter.sort(page, first, page.nodeCount());
          }
        });
    return new Order(subject, all);
  }

  /** This order without the sheets of these nodes, around which a key has changed. */
  public Order without(IntSet nodes) {
    if (nodes.isEmpty()) {
      return this;
    }
    @Nullable Sheet[] kept = sheets.clone();
    nodes
        .intStream()
        .map(node -> node >>> Page.SHIFT)
        .filter(index -> index < kept.length)
        .forEach(index -> kept[index] = null);
    return new Order(subject, kept);
  }

  public long bytes() {
    return bytes;
  }
}
