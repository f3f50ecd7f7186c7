package org.dge.internal.cypher.syntax;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The classes and fields of the server's syntax tree that dge understands, on any supported
 * version. A clause that holds anything else is declined.
 */
public final class Grammar {
  /**
   * Each line has classes, and then their fields. The binder reads a plain field. {@code ~} marks
   * one that cannot change the rows, and {@code !} one that must be absent or false.
   */
  private static final String KNOWN =
      """
      SingleQuery: clauses
      UnionAll UnionDistinct: lhs rhs
      Match: optional matchMode pattern ~hints where !search
      DifferentRelationships Walk: implicitlyCreated
      ForMatch: patternParts
      PatternPartWithSelector PrefixedPatternPart: selector pathMode part
      AllPaths OUTGOING INCOMING BOTH PlusQuantifier StarQuantifier:
      NamedPatternPart: variable patternPart
      PathPatternPart RelationshipsPattern: element
      PathConcatenation: factors
      RelationshipChain: element relationship rightNode
      NodePattern: variable labelExpression properties predicate
      RelationshipPattern: variable labelExpression length properties predicate direction
      Range IntervalQuantifier: lower upper
      FixedQuantifier: value
      QuantifiedPath: part quantifier optionalWhereExpression ~variableGroupings
      UnsignedDecimalIntegerLiteral PathLengthQuantifier: stringVal
      Leaf: name ~containsIs
      LabelName RelTypeName LabelOrRelTypeName PropertyKeyName Variable: name
      ColonConjunction: lhs rhs ~containsIs
      Conjunctions Disjunctions: children ~containsIs
      Negation: e ~containsIs
      Wildcard: ~containsIs
      Where Limit AscSortItem DescSortItem: expression
      Skip: expression ~parsedAsSkip
      With: distinct returnItems !groupBy orderBy skip limit where withType
      DefaultWith ParsedAsOrderBy ParsedAsSkip ParsedAsLimit ParsedAsLet ParsedAsFilter:
      Return: distinct returnItems !groupBy orderBy skip limit !excludedNames !addedInRewrite \
      returnType ~context
      DefaultReturn FreeProjection AdditiveProjection StrictlyAdditiveProjection:
      ReturnItems: includeExisting projectionType items !defaultOrderOnColumns
      AliasedReturnItem Unwind: expression variable
      UnaliasedReturnItem: expression inputText
      OrderBy: sortItems
      ScopeClauseSubqueryCall: innerQuery isImportingAll importedVariables \
      !inTransactionsParameters optional !addedInRewriteOptionalCall
      ImportingWithSubqueryCall: innerQuery !inTransactionsParameters optional
      ExplicitParameter: name ~parameterType ~sizeHint
      SignedDecimalIntegerLiteral SignedHexIntegerLiteral SignedOctalIntegerLiteral: stringVal
      DecimalDoubleLiteral: stringVal
      StringLiteral: value
      True False Null Infinity NaN CountStar:
      ListLiteral: expressions
      MapExpression: items
      Tuple2: _1 _2
      Property: map propertyKey
      And Or Xor Equals NotEquals LessThan LessThanOrEqual GreaterThan GreaterThanOrEqual: lhs rhs
      In StartsWith EndsWith Contains RegexMatch: lhs rhs
      Add Subtract Multiply Divide Modulo Pow Concatenate: lhs rhs
      Ands: exprs
      Not UnarySubtract: rhs
      IsNull IsNotNull: lhs
      ContainerIndex: expr idx
      ListSlice: list from to
      LabelExpressionPredicate: entity labelExpression
      FunctionInvocation: functionName distinct args order !calledFromUseClause !isShadowed \
      !maybeLocalFunction
      ArgumentUnordered:
      FunctionName: namespace name
      Namespace: parts
      CaseExpression: expression alternatives default
      ListComprehension AllIterablePredicate AnyIterablePredicate: scope expression
      NoneIterablePredicate SingleIterablePredicate: scope expression
      ExtractScope: variable innerPredicate extractExpression
      FilterScope: variable innerPredicate
      ReduceExpression: scope init list
      ReduceScope: accumulator variable expression
      PatternComprehension: namedPath pattern predicate projection
      PatternExpression: pattern
      ExistsExpression CountExpression CollectExpression: query
      MapProjection: name items
      PropertySelector: key
      LiteralEntry: key exp
      VariableSelector: id
      """;

  private enum Use {
    READ,
    IGNORED,
    UNSET
  }

  private static final Map<String, Map<String, Use>> FIELDS = read();

  private Grammar() {}

  /** The fields that dge knows of a class, or null if it does not know the class. */
  public static @Nullable Set<String> fieldsOf(String kind) {
    Map<String, Use> fields = FIELDS.get(kind);
    return fields == null ? null : fields.keySet();
  }

  /** Whether the node could read a variable that stands nowhere within it, as a star does. */
  public static boolean mayReadAnyName(Syntax node) {
    Syntax type = node.find("projectionType");
    return Boolean.TRUE.equals(node.fields().get("includeExisting"))
        || Boolean.TRUE.equals(node.fields().get("isImportingAll"))
        || (type != null && !type.is("FreeProjection"))
        || fieldsOf(node.kind()) == null;
  }

  /** Throws {@link Declined} unless all at and below the node is known. */
  public static void requireKnown(Syntax node) {
    Map<String, Use> known = FIELDS.get(node.kind());
    if (known == null) {
      throw new Declined("dge does not evaluate the server's " + node.kind());
    }
    node.fields()
        .forEach(
            (field, value) -> {
              Use use = known.get(field);
              if (use == null
                  || (use == Use.UNSET && !value.equals(false) && !value.equals(List.of()))) {
                throw new Declined("dge does not evaluate `" + field + "` of a " + node.kind());
              } else if (use == Use.READ) {
                requireKnownIn(value);
              }
            });
  }

  private static void requireKnownIn(Object value) {
    if (value instanceof Syntax node) {
      requireKnown(node);
    } else if (value instanceof List<?> members) {
      members.forEach(Grammar::requireKnownIn);
    }
  }

  private static Map<String, Map<String, Use>> read() {
    Map<String, Map<String, Use>> classes = new HashMap<>();
    for (String line : KNOWN.lines().toList()) {
      int colon = line.indexOf(':');
      Map<String, Use> fields = new HashMap<>();
      for (String field : line.substring(colon + 1).split(" ", -1)) {
        Use use =
            field.startsWith("~") ? Use.IGNORED : field.startsWith("!") ? Use.UNSET : Use.READ;
        if (!field.isEmpty()) {
          fields.put(field.substring(use == Use.READ ? 0 : 1), use);
        }
      }
      for (String kind : line.substring(0, colon).split(" ", -1)) {
        classes.put(kind, fields);
      }
    }
    return classes;
  }
}
