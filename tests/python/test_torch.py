"""The PyTorch layer: `make test-torch`."""

import pytest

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
