"""The PyTorch layer: `make test-torch`."""

import pytest
from pages import assert_prints_its_comments
from places import ROOT

import cro_py

pytestmark = pytest.mark.torch


@pytest.fixture
def torch():
    return pytest.importorskip("torch")


@pytest.fixture
def layer(torch):
    from cro_py.adapters.torch import QPLayer

    return QPLayer()


def random_batch(torch, seed, batch=3, n=5, m=3):
    torch.manual_seed(seed)
    root, g, A = (torch.randn(*s, dtype=torch.float64) for s in ((batch, n, n), (batch, n), (m, n)))
    A[0, 0] = 0
    H = root @ root.mT + torch.eye(n) / 2
    bounds = [sign * (0.1 + torch.rand(k, dtype=torch.float64)) for k in (m, n) for sign in (-1, 1)]
    return [tensor.requires_grad_() for tensor in (H, 3 * g, A, *bounds)]


@pytest.mark.parametrize("seed", range(3))
def test_gradcheck(torch, layer, seed):
    assert torch.autograd.gradcheck(layer, random_batch(torch, seed))


def test_equalities_scalar_bounds_and_no_batch(torch, layer):
    H, g, A, b = (t.detach().requires_grad_() for t in random_batch(torch, 0)[:4])
    assert torch.autograd.gradcheck(lambda g, b: layer(H[0], g[0], A, b, b, -2.0), (g, b))
    x = layer(torch.eye(2), torch.tensor([-1.0, 1]), x_l=0)
    assert (x.tolist(), x.dtype) == ([1, 0], torch.float32)


def test_backward_after_a_later_call(torch, layer):
    first = random_batch(torch, 1)
    expected = torch.autograd.grad(layer(*first).sum(), first)
    x = layer(*first)
    layer(*random_batch(torch, 2))
    for ours, alone in zip(torch.autograd.grad(x.sum(), first), expected, strict=True):
        assert torch.allclose(ours, alone, atol=1e-12)


def test_failures_name_their_cause(torch, layer):
    with pytest.raises(cro_py.InputError, match=r"g has shape \(3,\)"):
        layer(torch.eye(2), torch.ones(3))
    with pytest.raises(cro_py.UnboundedError, match="problem 1 of the batch"):
        layer(None, torch.tensor([[1.0], [-1.0]]), x_l=0)


def test_forward_mode_and_second_derivatives(torch, layer):
    data = random_batch(torch, 3, batch=2, n=3, m=2)
    assert torch.autograd.gradcheck(layer, data, check_forward_ad=True)
    assert torch.autograd.gradgradcheck(layer, data, check_fwd_over_rev=True)


def test_every_way_to_a_jacobian_agrees(torch, layer):
    H, g, A, *bounds = (t.detach() for t in random_batch(torch, 1))
    func, old = torch.func, torch.autograd.functional

    def solution(s):
        return layer(H[0] * s[0], g[0] + s[1], A + s[2], *(bound * s[3] for bound in bounds))

    def loss(s):
        return solution(s).pow(3).sum()

    at, unit = torch.tensor([1, 0, 0, 1]).double(), torch.eye(4).double()
    steps = torch.stack([solution(at + 1e-6 * e) - solution(at - 1e-6 * e) for e in unit]).T / 2e-6
    assert steps.abs().amax(0).min() > 1e-3
    for found in (
        func.jacrev(solution)(at),
        func.jacfwd(solution)(at),
        torch.stack([old.jvp(solution, at, e)[1] for e in unit]).T,
    ):
        assert torch.allclose(found, steps, atol=1e-7)
    assert torch.allclose(func.grad(loss)(at), 3 * solution(at) ** 2 @ steps, atol=1e-7)
    slope = func.grad(loss)
    bend = torch.stack([slope(at + 1e-6 * e) - slope(at - 1e-6 * e) for e in unit]) / 2e-6
    for found in func.hessian(loss), func.jacrev(slope), func.jacrev(func.jacfwd(loss)):
        assert torch.allclose(found(at), bend, atol=1e-6)
    with pytest.raises(NotImplementedError, match="nest forward"):
        func.jacfwd(func.jacfwd(loss))(at)


def test_vmap_is_a_batch(torch, layer):
    H, g, *shared = random_batch(torch, 2)
    expected = torch.autograd.grad(layer(H, g, *shared).square().sum(), g)[0]
    each = torch.func.grad_and_value(lambda g, H: layer(H, g, *shared).square().sum())
    gradients, values = torch.vmap(each, (1, 0))(g.T, H)
    assert torch.allclose(gradients, expected, atol=1e-12)
    assert torch.allclose(values, layer(H, g, *shared).square().sum(1))


def test_compiled_code_has_the_same_gradient(torch, layer):
    H, g, *shared = random_batch(torch, 0)

    def loss(g):
        return layer(H, 2 * g, *shared).square().sum()

    compiled = torch.compile(loss, backend="aot_eager")
    assert torch.allclose(*(torch.autograd.grad(f(g), g)[0] for f in (loss, compiled)))


@pytest.mark.parametrize("shape", [(0,), (0, 2), (1, 0, 2)])
def test_empty_tensors_are_no_constraints(torch, layer, shape):
    g, none = torch.tensor([-1.0, 2], requires_grad=True), torch.empty(0)
    x = layer(torch.eye(2), g, torch.empty(shape), none, none, none, none)
    assert x.ravel().tolist() == [1, -2]
    assert torch.autograd.grad(x.sum(), g)[0].tolist() == [-1, -1]


def test_an_infinite_gradient_spoils_only_its_own_problem(torch, layer):
    g = torch.ones(2, 2, requires_grad=True)
    layer(torch.eye(2), g).backward(torch.tensor([[torch.inf, 1], [3e38, 1e38]]))
    assert g.grad[0].isnan().all()
    assert g.grad[1].tolist() == pytest.approx([-3e38, -1e38])


def test_float32_equalities_that_are_dependent_but_for_rounding(torch, layer):
    for seed in range(30):
        torch.manual_seed(seed)
        rows, mix, g, x = torch.randn(2, 3), torch.randn(2), torch.randn(3), torch.randn(3)
        A, g = torch.cat([rows, (mix @ rows)[None]]), g.requires_grad_()
        found, expected = (layer(torch.eye(3), g, a, a @ x, a @ x) for a in (A, rows))
        assert torch.allclose(found, expected, atol=1e-4), seed
        gradients = (torch.autograd.grad(each[0], g)[0] for each in (found, expected))
        assert torch.allclose(*gradients, atol=1e-4), seed


def test_the_page(torch, tmp_path):
    assert_prints_its_comments(ROOT / "docs" / "pytorch.md", tmp_path)
