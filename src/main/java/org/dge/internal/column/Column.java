package org.dge.internal.column;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.LongStream;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.WholeGraph;
import org.jspecify.annotations.Nullable;

/**
 * One property of a graph's nodes or relationships, by number. It never changes: an edit copies the
 * pages that it touches.
 *
 * <p>Values of the column's {@link Kind} are 64 bits, with a tag for what the bits leave open, such
 * as a time zone. Any other value is a stray, and is kept as the host's own object.
 */
public final class Column {
  /** As floats these two are NaN. The two integers with these bits count as strays. */
  public static final long MISSING = 0x7ff8_dead_0000_0000L;

  public static final long STRAY = MISSING + 1;

  private static final int SHIFT = 10;
  private static final int SIZE = 1 << SHIFT;
  public static final int PAGE_SIZE = SIZE;
  private static final int MASK = SIZE - 1;
  private static final int PAGE_OVERHEAD = 32;
  private static final double UNREAD_RANGE = 0x1p53;
  private static final long[] NO_VALUES = LongStream.generate(() -> MISSING).limit(SIZE).toArray();

  /** What the bits mean. Times count nanoseconds, and dates days. */
  public enum Kind {
    INTEGER,
    FLOAT,
    DATE,
    LOCAL_TIME,
    LOCAL_DATE_TIME,
    DATE_TIME,
    /** Every value is an object. */
    OBJECT;

    public boolean isNumber() {
      return this == INTEGER || this == FLOAT;
    }
  }

  /**
   * What may be among the property's values, on the whole graph. Edits only widen it. This is the
   * only summary of a column that there is, and one of a part of the graph rules nothing out.
   *
   * @param least of the {@link #key}s of regular values, as is {@code most}
   * @param strays whether some value may be anything at all
   * @param gaps whether some element may lack a value
   * @param values whether some element may have one
   * @param tags what the tags of regular values stand for, or null if they may stand for anything
   */
  public record Facts(
      double least,
      double most,
      boolean strays,
      boolean gaps,
      boolean values,
      @Nullable List<Object> tags) {}

  private final long[][] bits;
  private final char[] @Nullable [] tags;
  private final @Nullable Object[] @Nullable [] objects;
  private final int size;
  private final int present;
  private final boolean floats;
  private final @Nullable Kind kind;
  private final List<Object> tagged;

  /** Of the values that it holds. They say nothing of those that have not been read. */
  private final Facts held;

  private final Facts facts;
  private final long bytes;

  private Column(Editor editor, @Nullable WholeGraph whole) {
    this.bits = editor.bits;
    this.tags = editor.tags;
    this.objects = editor.objects;
    this.size = editor.size;
    this.present = editor.present;
    this.floats = editor.kind == Kind.FLOAT;
    this.kind = editor.kind;
    this.tagged = List.copyOf(editor.tagged);
    this.held =
        new Facts(editor.least, editor.most, editor.strays, present < size, present > 0, tagged);
    // A value beyond even these bounds that has yet to be read counts as one of the strays.
    this.facts =
        whole != null
            ? held
            : new Facts(
                Math.min(held.least, -UNREAD_RANGE),
                Math.max(held.most, UNREAD_RANGE),
                true,
                true,
                true,
                null);
    this.bytes = editor.bytes;
  }

  public static boolean isRegular(long bits) {
    return (bits | 1) != STRAY;
  }

  public long bits(int number) {
    return bits[number >>> SHIFT][number & MASK];
  }

  /** What a regular value's tag stands for. */
  public Object tag(int number) {
    char[] page = tags[number >>> SHIFT];
    return tagged.get(page == null ? 0 : page[number & MASK]);
  }

  /** The value, unless it is regular or missing. */
  public @Nullable Object object(int number) {
    @Nullable Object[] page = objects[number >>> SHIFT];
    return page == null ? null : page[number & MASK];
  }

  /** A number that rises with the value: NaN if it is missing, and minus infinity for a stray. */
  public double key(int number) {
    long value = bits(number);
    if (isRegular(value)) {
      return floats ? Double.longBitsToDouble(value) : (double) value;
    }
    return value == STRAY ? Double.NEGATIVE_INFINITY : Double.NaN;
  }

  /** How the regular values are stored. It says nothing of the strays. */
  public Kind kind() {
    return kind == null ? Kind.OBJECT : kind;
  }

  public Facts facts() {
    return facts;
  }

  public int size() {
    return size;
  }

  public long bytes() {
    return bytes;
  }

  /** A longer column, each of whose pages is this one's first. It is good only for estimates. */
  public Column repeatedUpTo(int longer, WholeGraph whole, Meter meter) {
    Editor editor = new Editor(this, longer, meter);
    Arrays.fill(editor.bits, bits[0]);
    Arrays.fill(editor.tags, tags[0]);
    Arrays.fill(editor.objects, objects[0]);
    return editor.build(whole);
  }

  /** Makes a column, or a changed copy of one. */
  public static final class Editor {
    private final Meter meter;
    private final int size;
    private final long[][] bits;
    private final char[] @Nullable [] tags;
    private final @Nullable Object[] @Nullable [] objects;
    private final BitSet owned = new BitSet();
    private final List<Object> tagged = new ArrayList<>();
    private @Nullable Kind kind;
    private double least = Double.POSITIVE_INFINITY;
    private double most = Double.NEGATIVE_INFINITY;
    private boolean strays;
    private int present;
    private long bytes;

    public Editor(int size, Meter meter) {
      int pages = (size + MASK) >>> SHIFT;
      this.meter = meter;
      this.size = size;
      this.bits = new long[pages][];
      this.tags = new char[pages][];
      this.objects = new Object[pages][];
      Arrays.fill(bits, NO_VALUES);
      charge((long) pages * PAGE_OVERHEAD);
    }

    public Editor(Column base, int size, Meter meter) {
      this(Math.max(size, base.size), meter);
      System.arraycopy(base.bits, 0, bits, 0, base.bits.length);
      System.arraycopy(base.tags, 0, tags, 0, base.tags.length);
      System.arraycopy(base.objects, 0, objects, 0, base.objects.length);
      tagged.addAll(base.tagged);
      kind = base.kind;
      least = base.held.least;
      most = base.held.most;
      strays = base.held.strays;
      present = base.present;
      bytes += base.bytes - (long) base.bits.length * PAGE_OVERHEAD;
    }

    /** The column's kind, which becomes this one if it has none yet. */
    public Kind kindOr(Kind offered) {
      if (kind == null) {
        kind = offered;
      }
      return kind;
    }

    /** Whether its values are expected to be numbers or times. */
    public boolean holdsBits() {
      return kind != null && kind != Kind.OBJECT;
    }

    /** The tag that stands for the object, or -1 if the tags have run out. */
    public int tagFor(Object meaning) {
      int tag = tagged.indexOf(meaning);
      if (tag < 0 && tagged.size() < SIZE) {
        tag = tagged.size();
        tagged.add(meaning);
      }
      return tag;
    }

    public void setRegular(int number, long value, int tag) {
      double key = kind == Kind.FLOAT ? Double.longBitsToDouble(value) : (double) value;
      least = Math.min(least, key);
      most = Math.max(most, key);
      set(number, value, tag, null);
    }

    /** {@code objectBytes} is what the object adds to the heap. */
    public void setObject(int number, Object value, long objectBytes) {
      strays = true;
      charge(objectBytes);
      set(number, kind == Kind.OBJECT ? MISSING : STRAY, 0, value);
    }

    public void setMissing(int number) {
      set(number, MISSING, 0, null);
    }

    /**
     * {@code whole} is the graph whose every element has been set, or null if that is only a part.
     */
    public Column build(@Nullable WholeGraph whole) {
      return new Column(this, whole);
    }

    private void set(int number, long value, int tag, @Nullable Object object) {
      int page = number >>> SHIFT;
      boolean wasPresent =
          bits[page][number & MASK] != MISSING
              || (objects[page] != null && objects[page][number & MASK] != null);
      present += (value != MISSING || object != null ? 1 : 0) - (wasPresent ? 1 : 0);
      if (!owned.get(page)) {
        own(page);
      }
      if (value != MISSING && bits[page] == NO_VALUES) {
        charge((long) SIZE * Long.BYTES);
        bits[page] = NO_VALUES.clone();
      }
      if (tag != 0 && tags[page] == null) {
        charge((long) SIZE * Character.BYTES);
        tags[page] = new char[SIZE];
      }
      if (object != null && objects[page] == null) {
        charge((long) SIZE * Long.BYTES);
        objects[page] = new Object[SIZE];
      }
      if (bits[page] != NO_VALUES) {
        bits[page][number & MASK] = value;
      }
      if (tags[page] != null) {
        tags[page][number & MASK] = (char) tag;
      }
      if (objects[page] != null) {
        objects[page][number & MASK] = object;
      }
    }

    private void own(int page) {
      owned.set(page);
      if (bits[page] != NO_VALUES || objects[page] != null) {
        meter.reserve((long) SIZE * Long.BYTES);
        bits[page] = bits[page] == NO_VALUES ? NO_VALUES : bits[page].clone();
        tags[page] = tags[page] == null ? null : tags[page].clone();
        objects[page] = objects[page] == null ? null : objects[page].clone();
      }
    }

    private void charge(long more) {
      meter.reserve(more);
      bytes += more;
    }
  }
}
