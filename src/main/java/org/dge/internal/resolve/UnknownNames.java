package org.dge.internal.resolve;

import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Spelling;
import org.dge.internal.store.kernel.Names;

/** A warning for each name that the database lacks, with the nearest that it has. */
public record UnknownNames(Names names, Meter meter) {
  public List<String> labels(Collection<String> named) {
    return warnings(named, () -> names.labelsInUse(meter), "No node has the label");
  }

  public List<String> types(Collection<String> named) {
    return warnings(named, () -> names.typesInUse(meter), "No relationship has the type");
  }

  public List<String> labelsOrTypes(Collection<String> named) {
    return warnings(
        named,
        () ->
            Stream.concat(names.labelsInUse(meter).stream(), names.typesInUse(meter).stream())
                .toList(),
        "Nothing has the label or type");
  }

  /** For keys whose owners are not known. It finds only those that nothing has ever had. */
  public List<String> propertyKeys(Collection<String> named) {
    return warnings(named, names::allPropertyKeys, "No node or relationship has the property");
  }

  /** What {@code strict: true} makes of some warnings: it throws unless there is none. */
  public static void refuse(Collection<String> warnings) {
    if (!warnings.isEmpty()) {
      throw new DgeException(
          String.join(" ", warnings) + " With `strict: true`, that fails the call.");
    }
  }

  private static List<String> warnings(
      Collection<String> named, Supplier<List<String>> inUse, String problem) {
    List<String> known = named.isEmpty() ? List.of() : inUse.get();
    return named.stream()
        .distinct()
        .filter(name -> !known.contains(name))
        .map(
            name -> {
              String nearest = Spelling.suggestion(name, known);
              return "%s `%s`.%s"
                  .formatted(problem, name, nearest.isEmpty() ? " Check its spelling." : nearest);
            })
        .toList();
  }
}
