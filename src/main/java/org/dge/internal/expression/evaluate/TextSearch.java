package org.dge.internal.expression.evaluate;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import org.dge.internal.control.Meter;
import org.dge.internal.problem.Binding;
import org.neo4j.cypher.operations.CypherFunctions;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualValues;

/**
 * CONTAINS, replace() and split(). Searching can take the product of two lengths, so it is
 * stoppable.
 */
final class TextSearch {
  /** Up to this length, a search for the text is as good as linear. */
  private static final int SHORT_NEEDLE = 64;

  private TextSearch() {}

  static boolean contains(TextValue text, TextValue needle, Meter meter) {
    return isShort(needle)
        ? text.contains(needle)
        : !places(text.stringValue(), needle.stringValue(), meter).isEmpty();
  }

  static AnyValue replace(
      AnyValue original, AnyValue search, AnyValue replacement, Cost cost, Binding binding) {
    if (original instanceof TextValue text
        && search instanceof TextValue needle
        && replacement instanceof TextValue instead) {
      String whole = text.stringValue();
      long found =
          needle.isEmpty()
              ? whole.length() + 1L
              : places(whole, needle.stringValue(), binding.meter).size();
      cost.chargeTexts(binding, whole.length() + found * instead.stringValue().length(), 1);
      if (!isShort(needle)) {
        return Values.stringOrNoValue(
            String.join(instead.stringValue(), pieces(whole, needle.stringValue(), binding.meter)));
      }
    }
    return CypherFunctions.replace(original, search, replacement);
  }

  static AnyValue split(AnyValue original, AnyValue separator, Cost cost, Binding binding) {
    if (original instanceof TextValue text && separator instanceof TextValue needle) {
      String whole = text.stringValue();
      cost.chargeTexts(
          binding,
          whole.length(),
          needle.isEmpty()
              ? whole.length()
              : places(whole, needle.stringValue(), binding.meter).size());
      if (!isShort(needle)) {
        return VirtualValues.list(
            pieces(whole, needle.stringValue(), binding.meter).stream()
                .map(Values::stringOrNoValue)
                .toArray(AnyValue[]::new));
      }
    } else if (original instanceof TextValue text && separator instanceof SequenceValue list) {
      long length = text.stringValue().length();
      cost.chargeTexts(
          binding,
          length * (1 + Cost.weigh(separator, Integer.MAX_VALUE, binding.meter) / SHORT_NEEDLE),
          list.isEmpty() ? 0 : length);
    }
    return CypherFunctions.split(original, separator);
  }

  private static boolean isShort(TextValue needle) {
    return needle.length() <= SHORT_NEEDLE;
  }

  private static List<String> pieces(String text, String needle, Meter meter) {
    List<String> pieces = new ArrayList<>();
    int from = 0;
    for (int place : places(text, needle, meter).toIntArray()) {
      pieces.add(text.substring(from, place));
      from = place + needle.length();
    }
    pieces.add(text.substring(from));
    return pieces;
  }

  /** Where the needle stands, without overlaps (after Knuth, Morris and Pratt, 1977). */
  private static IntArrayList places(String text, String needle, Meter meter) {
    int[] border = new int[needle.length()];
    for (int at = 1; at < border.length; at++) {
      border[at] = extend(needle, border, border[at - 1], needle.charAt(at));
    }
    IntArrayList places = new IntArrayList();
    for (int at = 0, matched = 0; at < text.length(); at++) {
      matched = extend(needle, border, matched, text.charAt(at));
      if (matched == needle.length()) {
        places.add(at + 1 - matched);
        matched = 0;
      }
      meter.tick(1);
    }
    return places;
  }

  private static int extend(String needle, int[] border, int matched, char next) {
    while (matched > 0 && needle.charAt(matched) != next) {
      matched = border[matched - 1];
    }
    return needle.charAt(matched) == next ? matched + 1 : 0;
  }
}
