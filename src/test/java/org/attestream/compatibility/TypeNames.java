package org.attestream.compatibility;

import static java.util.stream.Collectors.joining;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Names generic types as one class sees them. A supertype's variables are replaced by the class's
 * arguments, and other variables are numbered, so that renaming one changes nothing.
 */
final class TypeNames {
  private final Map<Type, Type> arguments = new HashMap<>();
  private final Map<Class<?>, Type> supertypes = new LinkedHashMap<>();

  TypeNames(Class<?> type) {
    visitSupertypes(type);
  }

  /** Direct and indirect. */
  Map<Class<?>, Type> supertypes() {
    return supertypes;
  }

  String of(Type type) {
    if (type instanceof ParameterizedType generic) {
      return of(generic.getRawType()) + "<" + of(generic.getActualTypeArguments(), ", ") + ">";
    }
    if (type instanceof GenericArrayType array) {
      return of(array.getGenericComponentType()) + "[]";
    }
    if (type instanceof WildcardType wildcard) {
      return wildcard.getLowerBounds().length > 0
          ? "? super " + of(wildcard.getLowerBounds(), " & ")
          : "? extends " + of(wildcard.getUpperBounds(), " & ");
    }
    if (type instanceof TypeVariable<?> variable) {
      Type argument = arguments.get(variable);
      if (argument != null) {
        return of(argument);
      }
      int index = List.of(variable.getGenericDeclaration().getTypeParameters()).indexOf(variable);
      return (variable.getGenericDeclaration() instanceof Class ? "T" : "M") + (index + 1);
    }
    return type.getTypeName();
  }

  String of(Type[] types, String separator) {
    return Stream.of(types).map(this::of).collect(joining(separator));
  }

  /** The variables with their bounds, or nothing if there are none. */
  String declaration(TypeVariable<?>[] variables) {
    return variables.length == 0
        ? ""
        : Stream.of(variables)
            .map(variable -> of(variable) + " extends " + of(variable.getBounds(), " & "))
            .collect(joining(", ", "<", ">"));
  }

  private void visitSupertypes(Class<?> type) {
    for (Type supertype :
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Stream.of(type.getGenericInterfaces()))
            .toList()) {
      Class<?> raw;
      if (supertype instanceof ParameterizedType generic) {
        raw = (Class<?>) generic.getRawType();
        for (int i = 0; i < raw.getTypeParameters().length; i++) {
          arguments.put(raw.getTypeParameters()[i], generic.getActualTypeArguments()[i]);
        }
      } else {
        raw = (Class<?>) supertype;
      }
      supertypes.put(raw, supertype);
      visitSupertypes(raw);
    }
  }
}
