"""GAS and ADMM, the methods that the paper measures ABP against."""
