name: Repair decisions for pipeline welds, by the limits in inches
version: "1.0"
description: >
  The ruleset weld-repair-pipeline with API 1104's figures in inches, so that exactly 1 in is within a limit of 1 in.
corrections:
  - As in weld-repair-pipeline, a flaw that was rejected for collapse could be accepted once its load had a small range.
extends: weld-repair-pipeline
params:
  limit_units: inch
