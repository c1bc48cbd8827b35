# Each preset's windows are rules, applied in order: a later rule overrides an earlier one on the
# cells that it matches. They are chosen by a row's algorithm and feedback, never by its claim.
# `later` is the number of doublings by which a window may move on, if it leaves a claim in doubt.

quick:
  trap_minutes: 0
  ratios: {horizon: 2^12, seeds: 4}
  windows:
    - {horizons: 2^9..2^13, seeds: 4}
    - {feedback: [value, bandit, exactbandit], horizons: 2^12..2^16}
    - {algorithm: ["*SFTT*", "Bandit*"], horizons: 2^14..2^18}
    - {table: dynamic, rays: grid, horizons: 2^10..2^13}
    - {on_rays: true, horizons: [8^4, 10^4, 12^4, 14^4]}
    - {algorithm: "MetaFW*", horizons: 2^7..2^11}
    - {algorithm: "SCGPP*", horizons: [3*4^3, 3*4^4, 3*4^5, 3*4^6]}

paper:
  trap_minutes: 0.5
  ratios: {horizon: 2^16, seeds: 16}
  windows:
    - {horizons: 2^12..2^18, later: 6, half_width: 0.01}
    - {table: dynamic, rays: grid, half_width: 0.025} # their points bend by as much
    - {rows: ["control-*", "extra-tent-*"], half_width: 0.035} # these fail by much, if at all
    - {algorithm: "*SFTT*", horizons: 2^16..2^22, later: 6}
    - {feedback: [value, bandit, exactbandit], horizons: 2^16..2^22, later: 2}
    - {feedback: [bandit, exactbandit], algorithm: ["*SFTT*", "BanditDRSM*"], horizons: 2^20..2^26, later: 2}
    - {table: adaptive, feedback: bandit, algorithm: "*SFTT*", horizons: 2^22..2^28}
    - {table: dynamic, horizons: 2^15..2^21, later: 2}
    - {table: dynamic, feedback: exact, horizons: 2^13..2^19, later: 2}
    - {algorithm: "MetaFW*", feedback: gradient, theta: 0, horizons: 2^14..2^20}
    - {algorithm: "MetaFW*", feedback: gradient, theta: 1/2, horizons: 2^8..2^14}
    - {algorithm: "BanditFW*", feedback: semibandit, horizons: 2^20..2^26}
    - {algorithm: "BanditFW*", feedback: bandit, horizons: 2^22..2^28}
    - {algorithm: "SCGPP*", horizons: [3*4^4, 3*4^5, 3*4^6, 3*4^7, 3*4^8, 3*4^9, 3*4^10]}
    - {rows: control-fixed-smoothing, horizons: 2^14..2^20}
    - {rows: "control-*", table: dynamic, horizons: 2^12..2^18}
    - {class: "tent-*", table: dynamic, horizons: 2^12..2^16, later: 2}
    # Longer windows, where the points bend and so the residuals make the interval wide.
    - {algorithm: "MetaFW*", feedback: gradient, theta: 1/4, horizons: 2^11..2^19}
    - {algorithm: "MetaFW*", feedback: value, theta: 0, horizons: 2^16..2^23}
    - {algorithm: "MetaFW*", feedback: value, theta: 1/8, horizons: 2^14..2^22}
    - {algorithm: "MetaFW*", feedback: value, theta: 1/4, horizons: 2^12..2^20}
    - {table: dynamic, feedback: [value, bandit], horizons: 2^16..2^21, later: 1}
    # The library's defaults are noisy. Their runs are set by what they cost.
    - {algorithm: "*BaselineFOTZO*", half_width: 0.02}
    - {algorithm: "Hedged*BQN*", horizons: 2^12..2^18, half_width: 0.002}
    - {algorithm: "SFTT(BaselineFOTZO(Hedged*", horizons: 2^20..2^26, half_width: 0.035}
    # For the dynamic rows whose `rays` your settings name.
    - {on_rays: true, horizons: [12^4, 16^4, 20^4, 24^4, 28^4, 32^4]}
    - {on_rays: true, class: "tent-*", horizons: [8^4, 10^4, 12^4, 16^4, 20^4]}
    - {on_rays: true, feedback: [value, bandit], horizons: [20^4, 24^4, 28^4, 32^4, 36^4, 40^4, 44^4]}

full:
  job_minutes: 10
  trap_minutes: 60
  ratios: {horizon: 2^20, seeds: 32}
  windows:
    - {horizons: 2^12..2^22, half_width: 0.003}
    - {algorithm: "*SFTT*", horizons: 2^16..2^28}
    - {feedback: [value, bandit, exactbandit], horizons: 2^16..2^26}
    - {feedback: [bandit, exactbandit], algorithm: ["*SFTT*", "BanditDRSM*"], horizons: 2^20..2^32}
    - {table: adaptive, feedback: bandit, algorithm: "*SFTT*", horizons: 2^22..2^32}
    - {table: dynamic, rays: grid, horizons: [12^4, 16^4, 24^4, 32^4, 40^4, 48^4, 56^4, 64^4]}
    - {table: dynamic, class: "tent-*", horizons: 2^15..2^21}
    - {on_rays: true, horizons: [12^4, 16^4, 24^4, 32^4, 40^4, 48^4, 56^4, 64^4]}
    - {table: dynamic, feedback: [value, bandit], horizons: [20^4, 28^4, 36^4, 48^4, 60^4, 72^4]}
    - {algorithm: "MetaFW*", feedback: gradient, theta: 0, horizons: 2^14..2^26}
    - {algorithm: "MetaFW*", feedback: gradient, theta: 1/4, horizons: 2^11..2^22}
    - {algorithm: "MetaFW*", feedback: gradient, theta: 1/2, horizons: 2^8..2^18}
    - {algorithm: "MetaFW*", feedback: value, theta: 0, horizons: 2^16..2^27}
    - {algorithm: "MetaFW*", feedback: value, theta: 1/8, horizons: 2^14..2^25}
    - {algorithm: "MetaFW*", feedback: value, theta: 1/4, horizons: 2^12..2^23}
    - {algorithm: "BanditFW*", feedback: semibandit, horizons: 2^20..2^34}
    - {algorithm: "BanditFW*", feedback: bandit, horizons: 2^22..2^33}
    - {algorithm: "SCGPP*", horizons: [3*4^4, 3*4^6, 3*4^8, 3*4^9, 3*4^10, 3*4^11, 3*4^12]}
