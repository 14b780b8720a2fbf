package org.attestream.compatibility;

import static java.lang.reflect.Modifier.isAbstract;
import static java.lang.reflect.Modifier.isFinal;
import static java.lang.reflect.Modifier.isProtected;
import static java.lang.reflect.Modifier.isPublic;
import static java.lang.reflect.Modifier.isStatic;
import static java.util.stream.Collectors.joining;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Describes Java types by what source and binary compatibility depend on (JLS, chapter 13). A
 * member is named by its erased signature, as a class file links to it. A trait is something that
 * its users may rely on, so adding {@code final} shows as the loss of {@code overridable}.
 */
final class JavaSurface {
  private final Class<?> type;
  private final TypeNames names;
  private final boolean extendable;

  private JavaSurface(Class<?> type) {
    this.type = type;
    names = new TypeNames(type);
    extendable =
        !isFinal(type.getModifiers())
            && !type.isSealed()
            && (type.isInterface()
                || Stream.of(type.getDeclaredConstructors())
                    .anyMatch(constructor -> visible(constructor.getModifiers())));
  }

  /** For a baseline: the supported types in full, and the other public ones by name. */
  static Surface promised(Collection<String> types, Predicate<String> supported, ClassLoader loader)
      throws ReflectiveOperationException {
    Surface surface = new Surface();
    for (String name : types) {
      Class<?> type = Class.forName(name, false, loader);
      if (exported(type)) {
        Surface part = surface.part(name);
        if (supported.test(name)) {
          // What comes from the JDK differs between its versions, and the supertype stands for it.
          new JavaSurface(type)
              .describe(
                  part,
                  member ->
                      isAbstract(member.getModifiers())
                          || !(member.isSynthetic()
                              || member.getDeclaringClass().getModule().isNamed()));
        }
      }
    }
    return surface;
  }

  /** All that a build offers under the given names. */
  static Surface offered(Collection<String> types, ClassLoader loader)
      throws ReflectiveOperationException {
    Surface surface = new Surface();
    for (String name : types) {
      if (loader.getResource(name.replace('.', '/') + ".class") != null) {
        Class<?> type = Class.forName(name, false, loader);
        if (exported(type)) {
          new JavaSurface(type).describe(surface.part(name), member -> true);
        }
      }
    }
    return surface;
  }

  private static boolean exported(Class<?> type) {
    return visible(type.getModifiers())
        && !List.of(type.getPackageName().split("\\.", -1)).contains("internal")
        && (type.getEnclosingClass() == null || exported(type.getEnclosingClass()));
  }

  private static boolean visible(int modifiers) {
    return isPublic(modifiers) || isProtected(modifiers);
  }

  private void describe(Surface surface, Predicate<Member> wanted) throws IllegalAccessException {
    int modifiers = type.getModifiers();
    surface
        .with(type.isInterface() ? "interface" : "class")
        .with("public", isPublic(modifiers))
        .with(isStatic(modifiers) ? "static" : "inner", type.isMemberClass())
        .with(Surface.EXTENDABLE, extendable)
        .with("instantiable", !isAbstract(modifiers) && type.getConstructors().length > 0)
        .with(names.declaration(type.getTypeParameters()), type.getTypeParameters().length > 0);
    names
        .supertypes()
        .forEach(
            (raw, generic) -> {
              if (raw != Object.class && exported(raw)) {
                surface.part("extends " + names.of(generic));
              }
            });
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      if (visible(constructor.getModifiers())) {
        describe(surface, "new", constructor, "", "");
      }
    }
    for (Method method : methods()) {
      if (wanted.test(method)) {
        int flags = method.getModifiers();
        describe(
                surface,
                method.getName(),
                method,
                ": " + names.of(method.getReturnType()),
                ": " + names.of(method.getGenericReturnType()))
            .with(isStatic(flags) ? "static" : "instance")
            .with("overridable", extendable && !isFinal(flags) && !isStatic(flags))
            .with(Surface.ABSTRACT, isAbstract(flags) && method.getDefaultValue() == null);
      }
    }
    for (Field field : fields()) {
      if (wanted.test(field)) {
        describe(surface, field);
      }
    }
  }

  private Surface describe(
      Surface owner, String name, Executable code, String erasedResult, String genericResult) {
    String erased = "(" + names.of(code.getParameterTypes(), ", ") + ")" + erasedResult;
    String generic =
        names.declaration(code.getTypeParameters())
            + ("(" + names.of(code.getGenericParameterTypes(), ", ") + ")")
            + genericResult;
    // Dropping a checked exception breaks a caller's catch clause, so the list must stay as it is.
    String checked =
        Stream.of(code.getExceptionTypes())
            .filter(thrown -> !RuntimeException.class.isAssignableFrom(thrown))
            .filter(thrown -> !Error.class.isAssignableFrom(thrown))
            .map(Class::getName)
            .sorted()
            .collect(joining(", "));
    return owner
        .part(name + erased)
        .with("public", isPublic(code.getModifiers()))
        .with("varargs", code.isVarArgs())
        .with("generic " + generic, !generic.equals(erased))
        .with(checked.isEmpty() ? "unchecked" : "throws " + checked);
  }

  private void describe(Surface owner, Field field) throws IllegalAccessException {
    int flags = field.getModifiers();
    String erased = names.of(field.getType());
    String generic = names.of(field.getGenericType());
    Surface surface =
        owner
            .part(field.getName() + ": " + erased)
            .with("public", isPublic(flags))
            .with(isStatic(flags) ? "static" : "instance")
            .with("writable", !isFinal(flags))
            .with("enum constant", field.isEnumConstant())
            .with("generic " + generic, !generic.equals(erased));
    if (isStatic(flags)
        && isFinal(flags)
        && (field.getType().isPrimitive() || field.getType() == String.class)) {
      field.setAccessible(field.getDeclaringClass().getModule().equals(type.getModule()));
      surface.with("= " + escape(String.valueOf(field.get(null))));
    }
  }

  private static String escape(String value) {
    return value
        .chars()
        .mapToObj(
            c -> c < ' ' || c > '~' || c == '|' ? "\\u%04x".formatted(c) : Character.toString(c))
        .collect(joining("", "\"", "\""));
  }

  /** Declared and inherited, each in its most specific declaration. */
  private List<Method> methods() {
    Map<List<Object>, Method> found = new HashMap<>();
    List<Method> candidates = new ArrayList<>(List.of(type.getMethods()));
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      candidates.addAll(List.of(owner.getDeclaredMethods()));
    }
    for (Method method : candidates) {
      // The compiler bridges to a public method of a hidden superclass, without its generics.
      found.merge(
          List.of(method.getName(), method.getReturnType(), List.of(method.getParameterTypes())),
          method,
          (first, next) ->
              first.isBridge()
                      && !isPublic(next.getDeclaringClass().getModifiers())
                      && !isAbstract(next.getModifiers())
                  ? next
                  : first);
    }
    return found.values().stream()
        .filter(method -> visible(method.getModifiers()) || isAbstract(method.getModifiers()))
        .toList();
  }

  private List<Field> fields() {
    Map<String, Field> found = new HashMap<>();
    Stream.concat(Stream.of(type), names.supertypes().keySet().stream())
        .flatMap(owner -> Stream.of(owner.getDeclaredFields()))
        .forEach(field -> found.putIfAbsent(field.getName(), field));
    return found.values().stream().filter(field -> visible(field.getModifiers())).toList();
  }
}
