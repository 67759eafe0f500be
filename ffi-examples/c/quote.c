/* Quotes one endowment. Build it with: cc quote.c $(pkg-config --cflags --libs viager) */
#include <stdio.h>

#include <viager.h>

int main(void) {
    const viager_text words[] = {{"mortality", "sult"}, {"interest", "5%"}};
    viager_basis basis;
    viager_error error;
    if (viager_basis_open(words, 2, &basis, &error) != VIAGER_OK) {
        fprintf(stderr, "%s\n", error.text);
        return 1;
    }

    viager_request policy;
    viager_request_init(&policy, sizeof policy);
    policy.product = VIAGER_PRODUCT_ENDOWMENT;
    policy.age = 40;
    policy.term = 20;
    policy.amount = 100000;
    policy.duration = 5;

    viager_valuation found;
    const viager_code status = viager_value(&basis, &policy, &found, &error);
    if (status == VIAGER_OK) {
        printf("premium %.2f, reserve %.2f\n", found.premium, found.reserve);
    } else {
        fprintf(stderr, "%s\n", error.text);
    }
    viager_basis_close(&basis, NULL);
    return status == VIAGER_OK ? 0 : 1;
}
