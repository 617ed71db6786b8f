"""The lines under the verdict, one for each subject. Each takes its status from its findings."""
