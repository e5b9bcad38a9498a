import { PAPER_RHO } from "./guarantees.js";

/** The guarantees as m grows without bound. */
export interface Limits {
  /** Corollary 4.1, with ρ = 0.26. */
  readonly jansenZhang: number;
  /** The root of (26) in (0, 1). */
  readonly bestRho: number;
  /** Section 4.3, with that root as ρ. */
  readonly tuned: number;
  readonly lepere: number;
}

/** The terms in m³ of (26), from ρ⁰ to ρ⁶. */
const COEFFICIENTS = [-8, 24, 21, 14, 3, 6, 1];

/** A(μ, ρ) of Section 4.1.2, with μ/m at the limit of (22). */
function limitRatio(rho: number): number {
  const share = (2 + rho - Math.sqrt(rho * rho + 2 * rho + 2)) / 2;
  return 2 / ((2 - rho) * (1 - share)) + 2 / (1 + rho);
}

export async function limits(): Promise<Limits> {
  const math = await import("mathjs");
  // A monic polynomial's roots are the eigenvalues of its companion matrix.
  const lower = COEFFICIENTS.slice(0, -1);
  const companion = lower.map((coefficient, row) =>
    lower.map((_, column) => (column === lower.length - 1 ? -coefficient : Number(row === column + 1))),
  );
  const roots = math.eigs(companion, { eigenvectors: false }).values as number[];
  const [bestRho] = roots
    .map((root) => math.complex(root))
    .filter(({ re, im }) => Math.abs(im) < 1e-9 && re > 0 && re < 1)
    .map(({ re }) => re);
  return { jansenZhang: limitRatio(PAPER_RHO), bestRho, tuned: limitRatio(bestRho), lepere: 3 + Math.sqrt(5) };
}
