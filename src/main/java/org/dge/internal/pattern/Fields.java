package org.dge.internal.pattern;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Spelling;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.BooleanValue;
import org.neo4j.values.storable.FloatingPointValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.NoValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualNodeValue;
import org.neo4j.values.virtual.VirtualPathValue;
import org.neo4j.values.virtual.VirtualRelationshipValue;
import org.neo4j.values.virtual.VirtualValues;

/** A map from a caller, with known keys in any letter case. A null value counts as absent. */
public final class Fields {
  private static final int SHOWN_LENGTH = 60;

  private final String owner;
  private final Map<String, AnyValue> values = new HashMap<>();

  /** {@code owner} names the map in errors. */
  public Fields(AnyValue map, String owner, List<String> keys) {
    this.owner = owner;
    if (!(map instanceof MapValue entries)) {
      throw new DgeException("Expected a map for " + owner + ", but got " + describe(map) + ".");
    }
    entries.foreach((key, value) -> put(key, value, keys));
  }

  public static String describe(AnyValue value) {
    if (value instanceof NoValue) {
      return "null";
    }
    return shorten(value instanceof Value plain ? plain.prettyPrint() : "a " + kindOf(value));
  }

  /** Neo4j's own names for these are those of its classes. */
  private static String kindOf(AnyValue value) {
    if (value instanceof VirtualNodeValue) {
      return "node";
    }
    if (value instanceof VirtualRelationshipValue) {
      return "relationship";
    }
    return value instanceof VirtualPathValue ? "path" : value instanceof MapValue ? "map" : "list";
  }

  public static String shorten(String text) {
    return text.length() > SHOWN_LENGTH ? text.substring(0, SHOWN_LENGTH) + "..." : text;
  }

  private void put(String given, AnyValue value, List<String> keys) {
    for (String key : keys) {
      if (key.equalsIgnoreCase(given)) {
        if (values.put(key, value) != null) {
          throw new DgeException("`" + key + "` is given twice in " + owner + ". Keep one.");
        }
        return;
      }
    }
    throw new DgeException(
        "Unknown key `"
            + given
            + "` in "
            + owner
            + "."
            + Spelling.suggestion(given, keys)
            + " The keys are "
            + String.join(", ", keys)
            + ".");
  }

  public AnyValue get(String key) {
    return values.getOrDefault(key, Values.NO_VALUE);
  }

  /** Null only if the key is absent, for an option to which null means something. */
  public @Nullable AnyValue given(String key) {
    return values.get(key);
  }

  public boolean has(String key) {
    return !get(key).equals(Values.NO_VALUE);
  }

  public boolean flag(String key, boolean absent) {
    if (get(key) instanceof BooleanValue flag) {
      return flag.booleanValue();
    }
    requireAbsent(key, "true or false");
    return absent;
  }

  /** Takes a whole float too, since JavaScript sends every plain number as one. */
  public long whole(String key, long least, String wanted) {
    if (get(key) instanceof IntegralValue number && number.longValue() >= least) {
      return number.longValue();
    }
    if (get(key) instanceof FloatingPointValue number
        && number.doubleValue() == Math.rint(number.doubleValue())
        && number.doubleValue() >= (double) least
        && number.doubleValue() < 0x1p63) {
      return (long) number.doubleValue();
    }
    throw wrong(key, wanted);
  }

  public MapValue map(String key) {
    if (get(key) instanceof MapValue map) {
      return map;
    }
    requireAbsent(key, "a map");
    return MapValue.EMPTY;
  }

  public SequenceValue list(String key) {
    if (get(key) instanceof SequenceValue list) {
      return list;
    }
    requireAbsent(key, "a list");
    return VirtualValues.EMPTY_LIST;
  }

  /** A list of strings, or a single one. */
  public List<String> strings(String key) {
    if (get(key) instanceof TextValue text) {
      return List.of(text.stringValue());
    }
    List<String> strings = new ArrayList<>();
    for (AnyValue item : list(key)) {
      if (!(item instanceof TextValue text)) {
        throw new DgeException(
            "`" + key + "` in " + owner + " must hold strings, but has " + describe(item) + ".");
      }
      strings.add(text.stringValue());
    }
    return strings;
  }

  public DgeException wrong(String key, String wanted) {
    return new DgeException(
        "`"
            + key
            + "` in "
            + owner
            + " must be "
            + wanted
            + ", but is "
            + (has(key) ? describe(get(key)) : "missing")
            + ".");
  }

  private void requireAbsent(String key, String wanted) {
    if (has(key)) {
      throw wrong(key, wanted);
    }
  }
}
