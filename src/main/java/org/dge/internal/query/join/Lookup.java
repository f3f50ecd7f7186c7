package org.dge.internal.query.join;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.data.Doubt;
import org.dge.internal.query.range.Cursor;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Fn;
import org.dge.internal.query.tree.Symbol;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;

/**
 * Finds the candidates of a node by equalities with known values. Those may be on the node, and on
 * one of its relationships. It hashes them when it is first asked, and may give too many.
 */
final class Lookup implements Supplier<int[]> {
  private static final int BYTES_PER_KEY = 32;
  private static final int SAMPLES = 1024;
  private static final double LEAST_EXPECTED = 2;

  private final Candidates candidates;
  private final @Nullable Cursor cursor;
  private final Cell node;
  private final LongSupplier[] keys;
  private final LongSupplier[] wanted;
  private final Meter meter;

  /** The nodes of each hash are a chain through the lists. Places count from one. */
  private final Long2IntOpenHashMap firsts = new Long2IntOpenHashMap();

  private final IntArrayList nodes = IntArrayList.of(-1);
  private final IntArrayList nexts = IntArrayList.of(0);
  private final IntArrayList found = new IntArrayList();
  private boolean isFilled;

  /** The scope has all that the equalities read, apart from the elements that it finds. */
  Lookup(Move.Scan scan, Join join, Compiler scope) {
    Compiler own = scope.fork();
    Join.Edge via = scan.via();
    this.candidates = join.candidates[scan.node()];
    this.meter = scope.meter;
    this.node = own.declare(join.variables.get(scan.node()), Type.NODE);
    this.cursor =
        via == null
            ? null
            : new Cursor(
                join.lists(via, via.from() == scan.node()).get(0),
                own.declare(via.link().symbol(), Type.RELATIONSHIP),
                new Cell(),
                Cursor.Indexing.NONE);
    this.keys = new LongSupplier[scan.equalities().size()];
    this.wanted = new LongSupplier[keys.length];
    for (int place = 0; place < keys.length; place++) {
      Expr test = scan.equalities().get(place).test();
      int side = keySide(test, join.symbols(scan.keyed()));
      Code key = own.compile(test.operand(side));
      Code value = own.compile(test.operand(1 - side));
      keys[place] = hash(key, value.type());
      wanted[place] = hash(value, key.type());
    }
  }

  /** The side of an equality that reads just these elements, if the other reads none. Or -1. */
  static int keySide(Expr test, List<Symbol> elements) {
    for (int side = 0; test.is(Fn.EQUAL) && !Exprs.isCostly(test) && side < 2; side++) {
      Set<Symbol> read = Exprs.reads(test.operand(side));
      if (!read.isEmpty()
          && elements.containsAll(read)
          && !Exprs.readsAny(test.operand(1 - side), elements)) {
        return side;
      }
    }
    return -1;
  }

  /** How many nodes one look is expected to give, by how often the keys of a sample repeat. */
  double expectedNodes() {
    int size = cursor == null ? candidates.nodes().length : cursor.adjacency.size();
    int count = Math.min(size, SAMPLES);
    Long2IntOpenHashMap seen = new Long2IntOpenHashMap(count);
    double pairs = 0;
    for (int place = 0; place < count; place++) {
      bindSample((int) ((long) place * size / count));
      try {
        long hash = combined(keys);
        pairs += hash == Type.NULL ? 0 : seen.addTo(hash, 1);
      } catch (Doubt failure) {
        return candidates.size;
      }
    }
    return Math.min(
        candidates.size, LEAST_EXPECTED + 2 * pairs * size / ((double) count * count + 1));
  }

  @Override
  public int[] get() {
    if (!isFilled) {
      fill();
    }
    found.clear();
    meter.tick(16);
    for (int at = firsts.get(combined(wanted)); at > 0; at = nexts.getInt(at)) {
      found.add(nodes.getInt(at));
    }
    return found.isEmpty() ? IntArrays.EMPTY_ARRAY : found.toIntArray();
  }

  private void bindSample(int place) {
    if (cursor == null) {
      node.bits = candidates.nodes()[place];
    } else {
      int at = Arrays.binarySearch(cursor.adjacency.offsets, place);
      node.bits = at < 0 ? -at - 2 : at;
      cursor.bind(place);
    }
  }

  private void fill() {
    int[] all = candidates.nodes();
    firsts.ensureCapacity(all.length);
    for (int place = all.length - 1; place >= 0; place--) {
      int own = all[place];
      node.bits = own;
      if (cursor == null) {
        add(own);
        continue;
      }
      int[] offsets = cursor.adjacency.offsets;
      for (int entry = offsets[own]; entry < offsets[own + 1]; entry++) {
        cursor.bind(entry);
        add(own);
      }
    }
    isFilled = true;
  }

  private void add(int own) {
    meter.tick(16);
    long hash = combined(keys);
    int first = firsts.get(hash);
    if (hash != Type.NULL && nodes.getInt(first) != own) {
      meter.reserve(BYTES_PER_KEY);
      firsts.put(hash, nodes.size());
      nodes.add(own);
      nexts.add(first);
    }
  }

  /** Null if any part is, since null equals nothing. */
  private static long combined(LongSupplier[] parts) {
    long hash = 0;
    for (LongSupplier part : parts) {
      long bits = part.getAsLong();
      if (bits == Type.NULL) {
        return bits;
      }
      hash = HashCommon.mix(hash + bits);
    }
    return hash == Type.NULL ? 0 : hash;
  }

  /** Bits that a value shares with each equal value of the other type. */
  private LongSupplier hash(Code code, Type other) {
    LongSupplier bits = code.bits();
    if (code.type() == other && other.hasBits() && other != Type.FLOAT) {
      return bits;
    } else if (code.type().isNumber() && other.isNumber()) {
      boolean isFloat = code.type() == Type.FLOAT;
      return () -> {
        long own = bits.getAsLong();
        return own == Type.NULL
            ? own
            : Double.doubleToLongBits(
                (isFloat ? Double.longBitsToDouble(own) : (double) own) + 0.0);
      };
    }
    return () -> {
      AnyValue value = code.value();
      return Values.NO_VALUE.equals(value) ? Type.NULL : hash(value);
    };
  }

  /** Neo4j's own hash of a stored list of times is not that of an equal list from a query. */
  private int hash(AnyValue value) {
    meter.tick(4);
    int hash = 0;
    if (value instanceof SequenceValue list) {
      for (AnyValue member : list) {
        hash = HashCommon.mix(hash + 1 + hash(member));
      }
    } else if (value instanceof MapValue map) {
      for (String key : map.keySet()) {
        hash += HashCommon.mix(key.hashCode() + hash(map.get(key)));
      }
    } else {
      hash = value.hashCode();
    }
    return hash;
  }
}
