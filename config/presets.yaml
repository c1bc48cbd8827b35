# Each preset's windows are rules, applied in order: a later rule overrides an earlier one on the
# cells that it matches. They are chosen by a row's algorithm and feedback, never by its claim.

quick:
  trap_minutes: 0
  ratios: {horizon: 2^12, seeds: 4}
  windows:
    - {horizons: 2^9..2^13, seeds: 4}
    - {feedback: [value, bandit, exactbandit], horizons: 2^12..2^16}
    - {algorithm: ["*SFTT*", "Bandit*"], horizons: 2^14..2^18}
    - {table: dynamic, horizons: [8^4, 10^4, 12^4, 14^4]}
    - {algorithm: "MetaFW*", horizons: 2^7..2^11}
    - {algorithm: "SCGPP*", horizons: [3*4^3, 3*4^4, 3*4^5, 3*4^6]}
    - {rows: control-single-step, rays: [moving, fast]}
    - {rows: control-unboosted-dynamic, rays: still}
    - {rows: control-free-path, rays: moving}
    - {rows: control-single-step-exact, rays: fast}
    - {class: "tent-*", rays: fast}

paper:
  trap_minutes: 1
  ratios: {horizon: 2^16, seeds: 16}
  windows:
    - {horizons: 2^12..2^18, seeds: 64}
    - {feedback: exact, seeds: 16}
    - {algorithm: "*SFTT*", horizons: 2^16..2^22}
    - {feedback: [value, bandit, exactbandit], horizons: 2^16..2^22, seeds: 16}
    - {feedback: [bandit, exactbandit], algorithm: ["*SFTT*", "BanditDRSM*"], horizons: 2^20..2^26}
    - {table: adaptive, seeds: 16}
    - {table: adaptive, feedback: bandit, algorithm: "*SFTT*", horizons: 2^22..2^28}
    - {table: dynamic, horizons: [12^4, 16^4, 20^4, 24^4, 28^4, 32^4], seeds: 16}
    - {table: dynamic, feedback: exact, seeds: 4}
    - {algorithm: "*FW*", seeds: 8}
    - {algorithm: "MetaFW*", feedback: gradient, theta: 0, horizons: 2^14..2^20}
    - {algorithm: "MetaFW*", feedback: gradient, theta: 1/2, horizons: 2^8..2^14}
    - {algorithm: "BanditFW*", feedback: semibandit, horizons: 2^20..2^26}
    - {algorithm: "BanditFW*", feedback: bandit, horizons: 2^22..2^28}
    - {algorithm: "SCGPP*", horizons: [3*4^4, 3*4^5, 3*4^6, 3*4^7, 3*4^8, 3*4^9, 3*4^10]}
    - {rows: "control-*", seeds: 16}
    - {rows: "control-*", feedback: [value, bandit, exact], seeds: 8}
    - {rows: ["control-block-*", control-explores-half, control-free-path, control-unboosted-dynamic], seeds: 8}
    - {rows: control-single-step, rays: [moving, fast]}
    - {rows: control-unboosted-dynamic, rays: still}
    - {rows: control-free-path, rays: moving}
    - {rows: control-single-step-exact, rays: fast}
    - {class: "tent-*", rays: fast}
    - {class: "tent-*", seeds: 4}
    - {rows: ["control-rate-*", control-fixed-smoothing], horizons: 2^14..2^20}
    - {class: "tent-*", table: dynamic, horizons: [8^4, 10^4, 12^4, 16^4, 20^4]}
    # Longer windows, where the points bend and so the residuals make the interval wide.
    - {algorithm: "MetaFW*", feedback: gradient, theta: 1/4, horizons: 2^11..2^19, seeds: 6}
    - {algorithm: "MetaFW*", feedback: value, theta: 0, horizons: 2^16..2^23, seeds: 6}
    - {algorithm: "MetaFW*", feedback: value, theta: 1/8, horizons: 2^14..2^22, seeds: 6}
    - {algorithm: "MetaFW*", feedback: value, theta: 1/4, horizons: 2^12..2^20, seeds: 6}
    - {table: dynamic, feedback: [value, bandit], horizons: [20^4, 24^4, 28^4, 32^4, 36^4, 40^4, 44^4]}
    # More seeds, where sampling noise makes it wide.
    - {algorithm: [OGA, "OTB(OGA)"], seeds: 256}
    - {algorithm: ["OMBQ(OGA, *", "OTB(OMBQ(OGA, *"], table: [online, offline], seeds: 128}
    - {rows: extra-strongly-concave, seeds: 256}
    - {algorithm: "SCGPP*", seeds: 400}
    - {rows: dynamic-nonmono-gradient, seeds: 64}
    - {rows: dynamic-general-bandit, seeds: 20}
    - {rows: dynamic-nonmono-value, seeds: 30}

full:
  job_minutes: 10
  trap_minutes: 60
  ratios: {horizon: 2^20, seeds: 32}
  windows:
    - {horizons: 2^12..2^22, seeds: 1024}
    - {feedback: exact, seeds: 128}
    - {algorithm: "*SFTT*", horizons: 2^16..2^28}
    - {feedback: [value, bandit, exactbandit], horizons: 2^16..2^26, seeds: 256}
    - {feedback: [bandit, exactbandit], algorithm: ["*SFTT*", "BanditDRSM*"], horizons: 2^20..2^32}
    - {table: adaptive, seeds: 256}
    - {table: adaptive, feedback: bandit, algorithm: "*SFTT*", horizons: 2^22..2^32}
    - {table: dynamic, horizons: [12^4, 16^4, 24^4, 32^4, 40^4, 48^4, 56^4, 64^4], seeds: 512}
    - {table: dynamic, feedback: exact, seeds: 64}
    - {table: dynamic, feedback: [value, bandit], horizons: [20^4, 28^4, 36^4, 48^4, 60^4, 72^4]}
    - {algorithm: "*FW*", seeds: 128}
    - {algorithm: "MetaFW*", feedback: gradient, theta: 0, horizons: 2^14..2^26}
    - {algorithm: "MetaFW*", feedback: gradient, theta: 1/4, horizons: 2^11..2^22}
    - {algorithm: "MetaFW*", feedback: gradient, theta: 1/2, horizons: 2^8..2^18}
    - {algorithm: "MetaFW*", feedback: value, theta: 0, horizons: 2^16..2^27}
    - {algorithm: "MetaFW*", feedback: value, theta: 1/8, horizons: 2^14..2^25}
    - {algorithm: "MetaFW*", feedback: value, theta: 1/4, horizons: 2^12..2^23}
    - {algorithm: "BanditFW*", feedback: semibandit, horizons: 2^20..2^34}
    - {algorithm: "BanditFW*", feedback: bandit, horizons: 2^22..2^33}
    - {algorithm: "SCGPP*", horizons: [3*4^4, 3*4^6, 3*4^8, 3*4^9, 3*4^10, 3*4^11, 3*4^12], seeds: 2048}
    - {rows: "control-*", seeds: 128}
    - {rows: control-single-step, rays: [moving, fast]}
    - {rows: control-unboosted-dynamic, rays: still}
    - {rows: control-free-path, rays: moving}
    - {rows: control-single-step-exact, rays: fast}
    - {class: "tent-*", rays: fast}
