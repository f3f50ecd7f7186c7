package org.dge.internal.procedure;

import java.util.Arrays;
import java.util.List;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Meter;
import org.dge.internal.cypher.bind.Mentions;
import org.dge.internal.pattern.ExamplePattern;
import org.dge.internal.pattern.MapPattern;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.pattern.text.TextPattern;
import org.dge.internal.resolve.Options;
import org.dge.internal.store.CallGuard;
import org.dge.internal.store.Caller;
import org.dge.internal.store.Cypher;
import org.dge.internal.store.kernel.Names;
import org.dge.internal.store.load.StoreReader;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;

/** Reads the pattern argument in whichever form it comes. */
final class Patterns {

  private record Key(
      String text, @Nullable List<String> visibleTypes, boolean matchOnly, String version) {}

  private record ExpressionKey(String text, String version) {}

  private Patterns() {}

  static boolean isExample(@Nullable AnyValue argument) {
    return !(argument instanceof TextValue || argument instanceof MapValue);
  }

  static Pattern read(
      @Nullable AnyValue argument, Options options, Caller caller, CallGuard guard) {
    if (argument instanceof TextValue text) {
      String source = text.stringValue();
      String version = new Cypher(caller, guard).preamble("").version();
      // A parameter's value becomes a part of the pattern.
      Key key =
          options.params().isEmpty()
              ? new Key(source, options.relationshipTypes(), options.matchOnly(), version)
              : null;
      Pattern pattern = key == null ? null : caller.kept().get(key, Pattern.class);
      if (pattern == null) {
        pattern =
            TextPattern.read(
                source,
                options.params(),
                options.relationshipTypes(),
                options.matchOnly(),
                expression -> mentions(new ExpressionKey(expression, version), caller, guard));
        if (key != null) {
          caller.kept().put(key, pattern);
        }
      }
      return pattern;
    }
    if (argument instanceof MapValue map) {
      return MapPattern.read(map);
    }
    try (StoreReader reader = new StoreReader(caller)) {
      return ExamplePattern.read(
          argument == null ? Values.NO_VALUE : argument, new StoreLookup(reader, caller.names()));
    }
  }

  /** The server's parser takes longer than many calls do, so what it has read is kept. */
  private static Mentions mentions(ExpressionKey key, Caller caller, CallGuard guard) {
    Mentions mentions = caller.kept().get(key, Mentions.class);
    if (mentions == null) {
      new Meter(guard).check();
      mentions = Mentions.ofExpression(key.text, key.version);
      caller.kept().put(key, mentions);
    }
    return mentions;
  }

  private record StoreLookup(StoreReader reader, Names names) implements ExamplePattern.Lookup {
    @Override
    public List<String> labels(long node) {
      int[] labels = node < 0 ? null : reader.labelsOf(node);
      if (labels == null) {
        throw missing("node");
      }
      return Arrays.stream(labels).mapToObj(names::labelName).toList();
    }

    @Override
    public ExamplePattern.Link relationship(long relationship) {
      StoreReader.Link link = relationship < 0 ? null : reader.link(relationship);
      if (link == null) {
        throw missing("relationship");
      }
      return new ExamplePattern.Link(link.start(), link.end(), names.typeName(link.type()));
    }

    private static DgeException missing(String kind) {
      return new DgeException(
          "The example has a "
              + kind
              + " that is not in the database. Give the pattern as text or a map.");
    }
  }
}
