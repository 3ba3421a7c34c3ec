name: Repair decisions for structural butt welds
version: "1.0"
description: >
  Workmanship limits after ISO 5817, level B. A flaw that exceeds them gets a second tier: with its neighbours, it is
  assessed for fracture and collapse after BS 7910, and for crack growth if the loading is cyclic. Cracks, undercut,
  root concavity, burn-through, misalignment and excess metal get no second tier.
corrections:
  - >-
    The second tier could accept a flaw that held a rejected one, passed over a range of pressure, and rejected sound
    welds for collapse at an ordinary stress.
  - >-
    The second tier checked an infinitely long flaw for collapse in static load cases only. So a flaw that it rejected
    under a static load could be accepted under the same load with a small range.

derive:
  - step: weld.neighbours
    params:
      # Our own choice, like the factors below. Replace it with the sizing error of your qualified procedure.
      sizing_allowance: &allowance 1 mm

checks:
  - id: workmanship
    rule: weld.workmanship
    params: {quality_level: B}
    # A flaw is accepted when every check below that applies to it passes. So `fracture` applies wherever another does,
    # and a flaw whose loading is not stated is not assessed.
    fallback:
      - id: fracture
        rule: weld.fracture
        params:
          sizing_allowance: *allowance
          safety_factor: &factor 1.25
          envelope: true
        applies_to:
          flaw_type: &assessed
            - lack_of_fusion
            - incomplete_penetration
            - slag
            - elongated_slag
            - isolated_slag
            - tungsten_inclusion
            - hollow_bead
            - porosity
            - cluster_porosity
        # A bending stress of zero must be stated, not assumed. `girth_weld` says if flaws combine across the datum.
        needs: [loading, bending_stress, girth_weld]
      - id: collapse
        rule: weld.lack_of_fusion
        params:
          sizing_allowance: *allowance
          # `fracture` gives the margin against collapse. This check adds that an infinitely long flaw would also hold.
          safety_factor: &collapse_factor 1.25
        applies_to:
          flaw_type: *assessed
          loading: static
      # A load that cycles is no milder at its peak than one that stays there.
      - id: cyclic_collapse
        since: 3
        rule: weld.lack_of_fusion
        params:
          sizing_allowance: *allowance
          safety_factor: *collapse_factor
          cyclic_peak: true
        applies_to:
          flaw_type: *assessed
          loading: {given: cyclic}
      - id: no_cycling
        kind: weld_flaw
        title: A load case that is called static has no stress range
        source: This ruleset's own guard. Without it, a range beside `loading` static would get no check of growth.
        require:
          - name: a static case has no membrane stress range
            that: not given(membrane_stress_range) or membrane_stress_range <= 0 MPa
          - name: a static case has no bending stress range
            that: not given(bending_stress_range) or bending_stress_range <= 0 MPa
          - name: a static case has no pressure range
            that: not given(pressure_range) or pressure_range <= 0 MPa
        applies_to:
          flaw_type: *assessed
          loading: static
      - id: growth
        rule: weld.crack_growth
        params:
          sizing_allowance: *allowance
          safety_factor: *factor
          envelope: true
          life_factor: 2
        applies_to:
          flaw_type: *assessed
          loading: cyclic
        needs: [bending_stress_range]
