package org.attestream.audit.command;

/** Marks a command whose every option may also come from an {@code ATTESTREAM_} variable. */
public interface EnvironmentConfigured {}
