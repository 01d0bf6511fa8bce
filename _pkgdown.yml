destination: .work/site
template:
  bootstrap: 5

articles:
- title: Guides
  navbar: ~
  contents: [graphveil, choosing, curating, analysing, privacy]
- title: Methods
  navbar: Methods
  contents: [proofs, model, paper]

reference:
- title: Spending privacy
  contents:
  - privatize_graph
  - privatize_edges
  - privatize_statistics
  - privatize_spectrum
  - synthesize_graph
  - privatize_file
  - privacy_budget
- title: Analysing a release, at no privacy cost
  contents:
  - privacy_info
  - as_release
  - estimate_edges
  - estimate_triangles
  - estimate_reciprocity
  - estimate_model
  - estimate_outcome
  - estimate_statistic
  - estimate_spectrum
  - estimate_eigenvalues
  - estimate_invariants
  - estimate_communities
  - denoise_graph
  - pseudonymize
  - write_release
- title: Results
  contents:
  - graphveil_estimates
  - graphveil_model
  - graphveil_tidiers
- title: Exact tools, with no privacy guarantee
  contents:
  - flip_probability
  - edge_distance
  - exponential_probability
  - bounded_laplace_scale
  - laplacian_spectrum
  - spectral_error
  - spectrum_experiment
  - compare_graphs
  - plan_release
  - round_weights
  - read_network
  - build_network
  - facebook_ego
- title: Kinds of network, options and conditions
  contents:
  - graphveil_kinds
  - graphveil-package
